namespace Forecaster.Core.Distributions;

/// <summary>
/// Approximates a sum of skewed counts by one distribution of the same kind, after Fenton (1960). Adding the parts' own quantiles would
/// be right only if they always moved together.
/// </summary>
internal static class DistributionOfSum
{
    // A sum's tails are no lighter than a Gaussian's, and no heavier than this ratio of the two half-widths. A judgement.
    private const double HeaviestTail = 2.2;

    /// <param name="total">Where the sum is centred.</param>
    /// <param name="deviation">The sum's standard deviation, in counts.</param>
    public static Distribution Of(IEnumerable<Distribution> parts, double total, double deviation)
    {
        var (to80, to95, widest, ceiling) = (0.0, 0.0, 0.0, 0.0);
        foreach (var part in parts)
        {
            var size = 1 + part.Centre;
            (to80, to95) = (to80 + (size * (part.Below.To80 + part.Above.To80)), to95 + (size * (part.Below.To95 + part.Above.To95)));
            (widest, ceiling) = (Math.Max(widest, part.LogDeviation), ceiling + part.Ceiling);
        }

        // The delta method overstates the spread of many parts that are near zero, so there its logarithm is taken.
        var (z80, z95) = IntervalShape.Gaussian;
        var relative = deviation / (1 + total);
        var scale = Math.Min(relative, Math.Max(widest, Math.Log(1 + relative)));
        var tail = Math.Clamp(to80 > 0 ? to95 / to80 : 0, z95 / z80, HeaviestTail);
        var side = new HalfWidths(z80 * scale, tail * z80 * scale);
        return new Distribution(total, side, side) { Ceiling = Math.Max(ceiling, total) };
    }

    /// <summary>
    /// How far a count's mean lies above its median, on the log scale, before a tuned factor is applied. A log-normal has σ²/2,
    /// which for wild series is far too much, so σ² / (1 + σ) stands for σ². Chance variation is no part of σ, as it moves no mean.
    /// </summary>
    public static double Skew(double value, double logDeviation)
    {
        var variance = Math.Max((logDeviation * logDeviation) - PoissonNoise.LogVariance(value), 0);
        return variance / (1 + Math.Sqrt(variance));
    }
}
