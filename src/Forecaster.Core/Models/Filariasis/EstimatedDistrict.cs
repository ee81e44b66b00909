using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>A region's estimate, as the thesis's closed district: its own people, mosquitoes and bites, and today's compartments.</summary>
internal sealed record EstimatedDistrict(FilariasisRates Rates, Shares Start)
{
    // Both paths take short steps, so that a small change in a rate is not lost in the error of the integration.
    private const int Refinement = 4;
    private const double Trace = 1e-30;

    public Trajectory.Point Today =>
        new(Start.Carriers.Value * Rates.People, Start.Chronic.Value * Rates.People, Start.Infected.Value * Rates.Mosquitoes);

    /// <inheritdoc cref="IInterventionModel.Effects"/>
    public IEnumerable<(string Indicator, double Ratio)> Effects(int firstYear, int horizon, Interventions changes)
    {
        var (plain, changed) = (Start, Start);
        for (var year = firstYear; year < firstYear + horizon; year++)
        {
            // The thesis screens n people for each chronic case, so fewer bites would bring less screening, and in the end more carriers.
            // A programme does not stop because it works: the people screened stay those of the unchanged path.
            var screened = changes.In(year, Interventions.Screening, Rates.N) * Ratio(plain.Chronic, changed.Chronic);
            var rates = Rates with { N = screened, Alpha = Math.Min(changes.In(year, Interventions.Cure, Rates.Alpha), 1) };
            plain = new FilariasisYear(Rates, Rates.B, Rates.MosquitoesPerPerson).From(plain, Refinement);
            changed = new FilariasisYear(rates, changes.In(year, Interventions.Bites, Rates.B), Rates.MosquitoesPerPerson)
                .From(changed, Refinement);
            yield return (FilariasisModel.Carriers, Ratio(changed.Carriers, plain.Carriers));
            yield return (FilariasisModel.Chronic, Ratio(changed.Chronic, plain.Chronic));
            yield return (FilariasisModel.Susceptible, Ratio(1 - changed.Carriers - changed.Chronic, 1 - plain.Carriers - plain.Chronic));
            yield return (FilariasisModel.InfectedMosquitoes, Ratio(changed.Infected, plain.Infected));
            yield return (FilariasisModel.SusceptibleMosquitoes, Ratio(1 - changed.Infected, 1 - plain.Infected));
        }
    }

    private static double Ratio(Dual part, Dual whole) => (Math.Max(part.Value, 0) + Trace) / (Math.Max(whole.Value, 0) + Trace);
}
