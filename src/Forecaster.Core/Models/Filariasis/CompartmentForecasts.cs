using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>Turns the filter's estimate for one year into a distribution for each compartment.</summary>
internal static class CompartmentForecasts
{
    private const double Tiny = 1e-30;

    /// <param name="population">
    /// The forecast of the population. If it is null, only the carriers and the chronic cases are forecast.
    /// </param>
    /// <param name="ceiling">The cap on the forecasts of carriers and of chronic cases.</param>
    public static IEnumerable<(string Indicator, Distribution Forecast)> Of(
        FilariasisStep step, RateUncertainty uncertainty, FilariasisEstimate current, Distribution? population, double ceiling)
    {
        var x = current.Estimate.States();
        var carriers = Count(x[FilariasisStep.Carriers], ExtraVariance(current.CarrierNoise), current.CarrierNoise.Dispersion, ceiling);
        var chronic = Count(x[FilariasisStep.Chronic], ExtraVariance(current.ChronicNoise), current.ChronicNoise.Dispersion, ceiling);
        yield return (FilariasisModel.Carriers, carriers);
        yield return (FilariasisModel.Chronic, chronic);
        if (population is not { } everybody)
        {
            yield break;
        }

        var (shares, people, _) = step.Unpack(x, everybody.Centre);
        var mosquitoes = x[FilariasisStep.Mosquitoes] + Dual.Log(people);
        var populationVariance = everybody.LogDeviation * everybody.LogDeviation;
        var infectedVariance = uncertainty.BitesVariance + (current.CarrierNoise.IsCounted ? 0 : uncertainty.CasesVariance);
        yield return (FilariasisModel.Susceptible, Remainder(everybody, carriers, chronic));
        yield return (FilariasisModel.SusceptibleMosquitoes, Count(mosquitoes + Dual.Log(1 - shares.Infected + Tiny), populationVariance));
        yield return (FilariasisModel.InfectedMosquitoes, Count(mosquitoes + Dual.Log(shares.Infected + Tiny), infectedVariance));

        // The variance that the filter's covariance leaves out: measurement noise and future jumps for a compartment that is counted, and
        // the uncertainty of the rates for one that is not.
        double ExtraVariance(CountNoise noise) =>
            noise.IsCounted ? noise.Learnt.Variance + noise.Jumps.AccumulatedVariance : uncertainty.CasesVariance;

        Distribution Count(Dual level, double variance, double dispersion = 1, double cap = double.PositiveInfinity)
        {
            var deviation = Math.Sqrt(Math.Pow(level.Deviation(current.Estimate), 2) + variance);
            return Intervals(Math.Exp(level.Value), deviation, dispersion, cap);
        }
    }

    /// <summary>
    /// Builds intervals from two errors that add in quadrature: a multiplicative error in the level, and Poisson noise, which leaves room
    /// for one case where none is expected. Counts bound an unobserved compartment from above but cannot tell few from none. So below the
    /// median the multiplicative error is applied on the cube-root scale, which reaches zero, and not the log scale.
    /// </summary>
    private static Distribution Intervals(double median, double deviation, double dispersion, double ceiling)
    {
        var (to80, to95) = IntervalShape.Gaussian;
        return Distribution.FromQuantiles(
            median - Below(to95), median - Below(to80), median, median + Above(to80), median + Above(to95), ceiling);

        double Below(double z) => Distance(z, Math.Pow(Math.Max(1 - (z * deviation / 3), 0), 3));

        double Above(double z) => Distance(z, Math.Exp(z * deviation));

        double Distance(double z, double factor) => double.Hypot(median * (factor - 1), z * Math.Sqrt((dispersion * median) + 0.25));
    }

    /// <summary>The susceptible: the population minus the carriers and the chronic cases. The three errors add in quadrature.</summary>
    private static Distribution Remainder(Distribution people, Distribution carriers, Distribution chronic)
    {
        var median = people.Centre - carriers.Centre - chronic.Centre;
        var (z80, z95) = IntervalShape.Gaussian;
        return Distribution.FromQuantiles(
            median - Distance(-z95), median - Distance(-z80), median, median + Distance(z80), median + Distance(z95));

        double Distance(double z) =>
            double.Hypot(people.At(z) - people.Centre, double.Hypot(carriers.At(-z) - carriers.Centre, chronic.At(-z) - chronic.Centre));
    }
}
