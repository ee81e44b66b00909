using Forecaster.Contracts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>
/// Intervals for whole numbers. Part of a small count's deviation is the chance of counting, which follows Poisson's law,
/// and has no long upper tail. Only the rest is doubt about the level, which is on the log scale and has one.
/// </summary>
internal static class CaseIntervals
{
    // However small the count, this part of the deviation stays with the level.
    private const double LeastLevelPart = 0.7;

    // A whole number at an end counts as inside. Ends that were rounded to the nearest would therefore cover too much.
    private const double Inward = 0.25;

    public static ForecastPoint Point(int year, LogPoint log, double ceiling)
    {
        var (centre, c, normal) = (Math.Exp(log.Median), AutoConstants.Cases, IntervalShape.Gaussian);
        var (cases, variance) = (centre - 1, log.Deviation * log.Deviation);
        var level = Math.Sqrt(Math.Max(variance - (cases / (centre * centre)), LeastLevelPart * LeastLevelPart * variance));
        return BankForecast.Point(
            year,
            End(-c.Width95, -normal.To95),
            End(-c.Width80, -normal.To80),
            cases,
            End(c.Width80, normal.To80),
            End(c.Width95, normal.To95),
            ceiling);

        double End(double width, double z)
        {
            // Poisson's quantile by the Cornish–Fisher expansion: μ + z √μ + (z² − 1)/6.
            var chance = Math.Max(cases + (z * Math.Sqrt(cases)) + (((z * z) - 1) / 6 * Math.Min(Math.Sqrt(cases), 1)), 0);
            var end = (centre * Math.Exp(Math.Sign(z) * double.Hypot(width * level, Math.Log((1 + chance) / centre)))) - 1;
            return z < 0 ? Math.Min(end + Inward, cases) : Math.Max(end - Inward, cases);
        }
    }
}
