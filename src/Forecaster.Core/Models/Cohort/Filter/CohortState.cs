using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The whole state of <c>cohort</c> for a series: its filter, once there is a table by sex and age to start from, and a state of
/// <c>auto</c> for the total.
/// </summary>
internal sealed class CohortState
{
    private const int Scalars = 2;

    // A count with this relative standard error says half as much of a year's growth as an exact one. A judgement.
    private const double VagueError = 0.01;

    private readonly CohortSettings settings;
    private CohortMemory memory = new();
    private int year;

    /// <param name="stored">Null for a series that has seen nothing.</param>
    public CohortState(CohortSettings settings, ModelState? stored)
    {
        this.settings = settings = settings.WithoutRates;
        if (stored is not null)
        {
            var learnt = stored.Learnt.AsSpan();
            (year, LastTotal, YearlyCounts) = (stored.Year, learnt[0], learnt[1]);
            Totals = Bank.FromValues(year, learnt.Slice(Scalars, Bank.Size));
            memory = CohortMemory.From(learnt[(Scalars + Bank.Size)..]);
            Filter = stored.Mean.IsEmpty ? null : new CohortFilter(settings, year, new SparseFilter(stored), memory);
        }
    }

    public static AutoModel TotalModel { get; } = new(Indicators.Population, AutoConstants.People);

    public CohortFilter? Filter { get; private set; }

    /// <summary>The state of <see cref="TotalModel"/>.</summary>
    public ModelState? Totals { get; private set; }

    public double LastTotal { get; private set; }

    /// <summary>
    /// How many counts came a year after the one before. One that came n years after counts as 1/n, and a vague one as less.
    /// </summary>
    public double YearlyCounts { get; private set; }

    public void Take(CohortYear counts)
    {
        year = counts.Year;
        if (counts.Population is { } population)
        {
            var vagueness = population.TotalVariance / Math.Pow(VagueError * (1 + population.Total), 2);
            YearlyCounts += Totals is null ? 0 : 1 / (1 + vagueness) / (year - Totals.Year);
            LastTotal = population.Total;
            Totals = TotalModel.Advance(Totals, [population.ToCount(year)]);
        }

        if (Filter is not null)
        {
            Filter.Take(counts);
            return;
        }

        memory = memory with
        {
            GivenFertility = counts.Fertility ?? memory.GivenFertility,
            GivenMortality = counts.Mortality ?? memory.GivenMortality,
        };
        Filter = counts.Population is { IsBySexAndAge: true } ? CohortFilter.Start(settings, counts, memory) : null;
    }

    /// <summary>The state to store. Call it only after taking a year that has a count of population.</summary>
    public ModelState ToState()
    {
        var (mean, covariance) = Filter?.Packed ?? ([], []);
        var bank = Totals is null ? new double[Bank.Size] : Bank.ToValues(Totals);
        return new(year, mean, covariance, [LastTotal, YearlyCounts, .. bank, .. (Filter?.Memory ?? memory).ToValues()]);
    }
}
