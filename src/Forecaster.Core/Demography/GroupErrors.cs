using Forecaster.Contracts;

namespace Forecaster.Core.Demography;

/// <summary>
/// A model of the correlation between the forecast errors of age groups. The correlation decays exponentially with the difference in age,
/// and is lower between the sexes. It is then adjusted so that the sum of all the groups has the total's own variance.
/// </summary>
internal sealed class GroupErrors(IReadOnlyList<(Sex? Sex, int First, int Last)> groups)
{
    // The correlation of two groups falls by a factor of e for each such distance between their midpoints, and is multiplied by the second
    // constant if their sexes differ. Both are judgements.
    private const double CorrelationLength = 10;
    private const double CorrelationBetweenSexes = 0.8;

    private readonly double[][] correlation =
    [
        .. groups.Select(a => groups.Select(b =>
            Math.Exp(-Math.Abs(a.First + a.Last - b.First - b.Last) / 2.0 / CorrelationLength)
            * (a.Sex == b.Sex ? 1 : CorrelationBetweenSexes)).ToArray()),
    ];

    /// <summary>The standard deviation of a weighted sum of the groups. Given half-widths of intervals, it gives a half-width.</summary>
    public double DeviationOf(double[] weights, double[] deviations, double totalDeviation)
    {
        // With C the covariance before it is adjusted to the total, this sums wᵀ C w, wᵀ C 1 and 1ᵀ C 1.
        var (variance, withSum, sumVariance, weighted) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            for (var j = 0; j < weights.Length; j++)
            {
                var c = correlation[i][j] * deviations[i] * deviations[j];
                (variance, withSum, sumVariance) = (variance + (weights[i] * weights[j] * c), withSum + (weights[i] * c), sumVariance + c);
            }

            weighted += weights[i] * deviations[i];
        }

        // If the total's variance exceeds 1ᵀ C 1, a perfectly correlated error is mixed in to make up the difference. If it is less, as
        // when the total is assumed, the groups are conditioned on the total, which reduces their variance.
        var (total, perfectlyCorrelated) = (totalDeviation * totalDeviation, Math.Pow(deviations.Sum(), 2));
        var commonShare = total > sumVariance ? Math.Min((total - sumVariance) / (perfectlyCorrelated - sumVariance), 1) : 0;
        var reduction = total < sumVariance ? (1 - (total / sumVariance)) * withSum * withSum / sumVariance : 0;
        return Math.Sqrt(Math.Max(((1 - commonShare) * variance) + (commonShare * weighted * weighted) - reduction, 0));
    }
}
