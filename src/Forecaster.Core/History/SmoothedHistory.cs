using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.History;

/// <summary>
/// Estimates every year of a series from all its counts, earlier and later, by fixed-interval smoothing. It uses only the counts, so it
/// serves every model. The noise is unknown, so it uses Bayesian model averaging over a grid of <see cref="TrendSmoother"/> settings: each
/// is weighted by its likelihood times its prior. The grid and the priors are judgements.
/// </summary>
internal static class SmoothedHistory
{
    // The grid of noise scales has this many steps on each side of the prior's scale, each of this size in natural logarithms.
    private const int ScalesEachSide = 14;
    private const double ScaleStep = 0.35;

    // The standard deviation of the normal prior on the logarithm of the noise scale.
    private const double ScaleDeviation = 1.2;

    // A population count is treated as exact unless it has a standard error. Counts of cases have measurement noise.
    private static readonly Prior People = new(0.004, 0.03, [(0, 1, 0.003), (0, 1, 0.03), (0, 1, 0.3), (0, 0.3, 1), (0, 0.02, 1)]);

    private static readonly Prior Cases =
        new(0.15, 0.1, [(1, 0.03, 0), (1, 0.3, 0.003), (1, 1, 0.003), (0.2, 1, 0.003), (1, 0.1, 0.05), (0.2, 1, 0.2)]);

    /// <returns>An estimate for each year from the first of the <see cref="Years.Totals"/> to the last.</returns>
    public static IReadOnlyList<ForecastPoint> Of(IReadOnlyList<Count> totals)
    {
        if (totals.Count == 0)
        {
            return [];
        }

        var prior = totals[0].Indicator == Indicators.Population ? People : Cases;
        var members = (
            from step in Enumerable.Range(-ScalesEachSide, (2 * ScalesEachSide) + 1)
            from split in prior.Splits
            let variance = Math.Pow(prior.Scale * Math.Exp(step * ScaleStep), 2)
            let noise = new TrendNoise(split.Count * variance, split.Level * variance, split.Slope * variance, prior.Slope * prior.Slope)
            let smoothed = TrendSmoother.Smooth(totals, noise)
            select (smoothed.Levels, LogPosterior: smoothed.LogLikelihood - (Math.Pow(step * ScaleStep / ScaleDeviation, 2) / 2))).ToList();
        var best = members.Max(member => member.LogPosterior);
        var sum = members.Sum(member => Math.Exp(member.LogPosterior - best));
        var weighted = members.ConvertAll(member => (member.Levels, Weight: Math.Exp(member.LogPosterior - best) / sum));
        return [.. members[0].Levels.Select((_, i) =>
        {
            var mean = weighted.Sum(one => one.Weight * one.Levels[i].Mean);
            var variance = weighted.Sum(one => one.Weight * (one.Levels[i].Variance + Math.Pow(one.Levels[i].Mean - mean, 2)));
            var isExact = prior == People && totals.Any(total => total.Year == totals[0].Year + i && total.StandardError == 0);

            // Rounding leaves an exact count a trace of variance, which in a large country would be a few people.
            return IntervalShape.Gaussian.OnLogScale(mean, isExact ? 0 : Math.Sqrt(variance)).ToPoint(totals[0].Year + i);
        })];
    }

    /// <param name="Scale">The prior's central value for the standard deviation of a year's noise.</param>
    /// <param name="Slope">The prior standard deviation of the yearly growth.</param>
    /// <param name="Splits">The candidate multiples of the noise variance for the measurement, the level and the slope.</param>
    private sealed record Prior(double Scale, double Slope, (double Count, double Level, double Slope)[] Splits);
}
