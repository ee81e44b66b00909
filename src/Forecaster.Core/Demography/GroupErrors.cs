using Forecaster.Contracts;

namespace Forecaster.Core.Demography;

/// <summary>
/// How the errors of a forecast's groups go together. Near ages err alike, and so do the sexes. Beyond that they share
/// just as much as gives their sum the total's own interval.
/// </summary>
internal sealed class GroupErrors(IReadOnlyList<(Sex? Sex, int First, int Last)> groups)
{
    // The correlation of two groups falls by e for each so many years between their middles.
    private const double Years = 10;
    private const double BetweenSexes = 0.8;

    private readonly double[][] near =
    [
        .. groups.Select(a => groups.Select(b =>
            Math.Exp(-Math.Abs(a.First + a.Last - b.First - b.Last) / 2.0 / Years) * (a.Sex == b.Sex ? 1 : BetweenSexes)).ToArray()),
    ];

    /// <summary>That of a weighted sum of the groups. It serves as well for the distance to an end of an interval.</summary>
    public double DeviationOf(double[] weights, double[] deviations, double totalDeviation)
    {
        // With C the covariance that nearness alone gives: wᵀ C w, wᵀ C 1 and 1ᵀ C 1.
        var (own, withAll, all, weighted) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            for (var j = 0; j < weights.Length; j++)
            {
                var c = near[i][j] * deviations[i] * deviations[j];
                (own, withAll, all) = (own + (weights[i] * weights[j] * c), withAll + (weights[i] * c), all + c);
            }

            weighted += weights[i] * deviations[i];
        }

        // A total that is less sure than that has an error which all groups share. One that is surer, as if assumed, binds them.
        var (total, together) = (totalDeviation * totalDeviation, Math.Pow(deviations.Sum(), 2));
        var shared = total > all ? Math.Min((total - all) / (together - all), 1) : 0;
        var bound = total < all ? (1 - (total / all)) * withAll * withAll / all : 0;
        return Math.Sqrt(Math.Max(((1 - shared) * own) + (shared * weighted * weighted) - bound, 0));
    }
}
