using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.History;

/// <summary>
/// Estimates every year of a series from all its counts, earlier and later. It works on the counts alone, so it serves every model.
/// The noise is not known, so smoothers of many kinds and sizes of noise are weighted by how likely each makes the counts.
/// </summary>
internal static class SmoothedHistory
{
    private const int SizesEachSide = 14;
    private const double SizeStep = 0.35;

    // How far, as a natural logarithm, a series' noise is expected to lie from the usual.
    private const double SizeDeviation = 1.2;

    // A population's count is taken at its word, unless it has a standard error. Cases scatter about their level by chance.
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
            from step in Enumerable.Range(-SizesEachSide, (2 * SizesEachSide) + 1)
            from split in prior.Splits
            let variance = Math.Pow(prior.Size * Math.Exp(step * SizeStep), 2)
            let noise = new TrendNoise(split.Count * variance, split.Level * variance, split.Slope * variance, prior.Slope * prior.Slope)
            let smoothed = TrendSmoother.Smooth(totals, noise)
            select (smoothed.Levels, Log: smoothed.Likelihood - (Math.Pow(step * SizeStep / SizeDeviation, 2) / 2))).ToList();
        var best = members.Max(member => member.Log);
        var sum = members.Sum(member => Math.Exp(member.Log - best));
        var weighted = members.ConvertAll(member => (member.Levels, Weight: Math.Exp(member.Log - best) / sum));
        return [.. members[0].Levels.Select((_, i) =>
        {
            var mean = weighted.Sum(one => one.Weight * one.Levels[i].Mean);
            var variance = weighted.Sum(one => one.Weight * (one.Levels[i].Variance + Math.Pow(one.Levels[i].Mean - mean, 2)));
            var isExact = prior == People && totals.Any(total => total.Year == totals[0].Year + i && total.StandardError == 0);

            // Rounding leaves an exact count a trace of variance, which in a large country would be a few people.
            return IntervalShape.Gaussian.OnLogScale(totals[0].Year + i, mean, isExact ? 0 : Math.Sqrt(variance));
        })];
    }

    /// <param name="Size">The usual deviation of a year's noise.</param>
    /// <param name="Slope">The deviation of yearly growth, before any count is seen.</param>
    /// <param name="Splits">The ways in which the noise may be shared out.</param>
    private sealed record Prior(double Size, double Slope, (double Count, double Level, double Slope)[] Splits);
}
