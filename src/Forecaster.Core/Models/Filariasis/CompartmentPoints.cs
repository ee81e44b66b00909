using Forecaster.Contracts;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>One year's forecast of each compartment.</summary>
internal static class CompartmentPoints
{
    private const double Tiny = 1e-30;

    /// <param name="population">Null where the region has none, which leaves only the carriers and the chronic cases.</param>
    /// <param name="ceiling">The most people that either of those two can be.</param>
    public static IEnumerable<(string Indicator, ForecastPoint Point)> Of(
        FilariasisStep step, RateDoubt doubt, FilariasisEstimate known, int year, ForecastPoint? population, double ceiling)
    {
        var x = known.Estimate.States();
        var carriers = Point(x[FilariasisStep.Carriers], Beyond(known.CarrierNoise), known.CarrierNoise.Chance, ceiling);
        var chronic = Point(x[FilariasisStep.Chronic], Beyond(known.ChronicNoise), known.ChronicNoise.Chance, ceiling);
        yield return (FilariasisModel.Carriers, carriers);
        yield return (FilariasisModel.Chronic, chronic);
        if (population is null)
        {
            yield break;
        }

        var (shares, people, _) = step.Unpack(x, population.Value);
        var mosquitoes = x[FilariasisStep.Mosquitoes] + Dual.Log(people);
        var ofPeople = Math.Pow(Math.Log((1.0 + population.Upper80) / (1 + population.Value)) / IntervalShape.Gaussian.To80, 2);
        var ofInfected = doubt.OfBites + (known.CarrierNoise.IsCounted ? 0 : doubt.OfCases);
        yield return (FilariasisModel.Susceptible, Remainder(population, carriers, chronic));
        yield return (FilariasisModel.SusceptibleMosquitoes, Point(mosquitoes + Dual.Log(1 - shares.Infected + Tiny), ofPeople));
        yield return (FilariasisModel.InfectedMosquitoes, Point(mosquitoes + Dual.Log(shares.Infected + Tiny), ofInfected));

        // What the filter's own variance leaves out.
        double Beyond(CountNoise noise) => noise.IsCounted ? noise.Learnt.Variance + noise.Jumps.Doubt : doubt.OfCases;

        ForecastPoint Point(Dual level, double variance, double chance = 1, double most = double.PositiveInfinity)
        {
            var deviation = Math.Sqrt(Math.Pow(level.Deviation(known.Estimate), 2) + variance);
            return Around(year, Math.Exp(level.Value), deviation, chance, most);
        }
    }

    /// <summary>
    /// The doubt about the level is a factor, and that of chance is about the root of the number. They add as squares, and chance
    /// leaves room for one where none is expected. Counts bound a hidden compartment from above but cannot tell few from none,
    /// so below the median the factor is taken on the scale of the cube root, which reaches zero, and not of the logarithm.
    /// </summary>
    private static ForecastPoint Around(int year, double median, double deviation, double chance, double ceiling)
    {
        var (to80, to95) = IntervalShape.Gaussian;
        return IndicatorForecast.Point(
            year, median - Below(to95), median - Below(to80), median, median + Above(to80), median + Above(to95), ceiling);

        double Below(double units) => Distance(units, Math.Pow(Math.Max(1 - (units * deviation / 3), 0), 3));

        double Above(double units) => Distance(units, Math.Exp(units * deviation));

        double Distance(double units, double factor) => double.Hypot(median * (factor - 1), units * Math.Sqrt((chance * median) + 0.25));
    }

    /// <summary>The people less the two kinds of case. The three doubts that push a bound outward add as squares.</summary>
    private static ForecastPoint Remainder(ForecastPoint people, ForecastPoint carriers, ForecastPoint chronic)
    {
        double median = people.Value - carriers.Value - chronic.Value;
        return IndicatorForecast.Point(
            people.Year,
            median - Distance(people.Lower95, carriers.Upper95, chronic.Upper95),
            median - Distance(people.Lower80, carriers.Upper80, chronic.Upper80),
            median,
            median + Distance(people.Upper80, carriers.Lower80, chronic.Lower80),
            median + Distance(people.Upper95, carriers.Lower95, chronic.Lower95));

        double Distance(long all, long a, long k) => double.Hypot(all - people.Value, double.Hypot(a - carriers.Value, k - chronic.Value));
    }
}
