using Forecaster.Core.Distributions;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Combines two forecasts of a parent (Bates and Granger, 1969): that of the total itself, and the sum of its children's.
/// The total's counts are smoother and show what the children share. The children's show what is particular to each.
/// </summary>
internal static class BottomUpPass
{
    /// <param name="parts">They have had this pass themselves, and their forecasts start no later than the parent's.</param>
    /// <param name="total">The forecast from the parent's own counts or its summed history. Null where there is none.</param>
    public static void Combine(SeriesNode parent, IReadOnlyList<SeriesNode> parts, TotalForecast? total, FamilyConstants constants)
    {
        var lastShared = Math.Min(parent.LastYear, parts.Min(part => part.LastYear));
        (parent.Parts, parent.LastSharedYear) = (parts, lastShared);
        parent.Correlation = SiblingCorrelation.Of([.. parts.Select(part => part.Own.History)]);
        var hasSameRecord = 2 * parent.Own.History.Length > parts.Max(part => part.Own.History.Length);
        for (var year = parent.FirstYear; year <= lastShared; year++)
        {
            var sum = SumOfParts(parent, year, constants.Skew);
            var combined = total?.Forecast[year].Distribution is { } own ? Average(own, sum, Weights(own, sum)) : sum;
            parent[year] = parent[year].At(combined, combined.Centre);
        }

        // Past its children's shortest horizon, the parent keeps the shift that it had there.
        for (var year = lastShared + 1; year <= parent.LastYear; year++)
        {
            parent[year] = parent[year].Following(parent.Unreconciled(lastShared).Value, parent[lastShared].Value);
        }

        // The weights of the total, in the median and in the width. Where both rest on much the same years, neither's precision
        // says much of which is better, and tuned weights serve. A parent with counts of its own gets at least its share of the precision.
        (double Median, double Width) Weights(Distribution own, Distribution sum)
        {
            var (ownVariance, sumVariance) = (Math.Pow(own.LogDeviation, 2), Math.Pow(sum.LogDeviation, 2));
            var byPrecision = parent.Own.IsSum ? 0 : ownVariance + sumVariance > 0 ? sumVariance / (ownVariance + sumVariance) : 0.5;
            var (median, width) = hasSameRecord ? (constants.TotalWeight, constants.TotalWidthWeight) : (0, 0);

            // A child with hardly any cases is forecast mostly by its prior, and hundreds of priors add up to far too much.
            var trustInChildren = parent.IsCases ? (1 - total!.Steadiness) * own.Centre / (own.Centre + parts.Count) : 1;
            return (1 - (trustInChildren * (1 - Math.Max(median, byPrecision))), Math.Max(width, byPrecision));
        }
    }

    private static Distribution SumOfParts(SeriesNode parent, int year, double skew)
    {
        var parts = parent.Parts;
        if (parts is [var only])
        {
            return only[year].Distribution with { Median = only[year].Value };
        }

        var errors = CorrelatedErrors.Of(parts.Select(part => part[year].Distribution.Deviation), parent.Correlation);
        var values = parts.Sum(part => part[year].Value);
        var sum = DistributionOfSum.Of(parts.Select(part => part[year].Distribution), values, errors.DeviationOfSum);
        if (!parent.IsCases)
        {
            return sum;
        }

        // Means add up, and medians do not. So the parts' medians are turned into means, and the sum of those into a median.
        // At least half of a count's chance lies under its median, so its mean is no more than halfway to its ceiling.
        var mean = parts.Select(part => part[year]).Sum(one =>
            Math.Min(one.Value * MeanOverMedian(one.Value, one.Distribution), (one.Value + one.Distribution.Ceiling) / 2));
        return sum with { Median = Math.Max(mean / MeanOverMedian(values, sum), values) };

        double MeanOverMedian(double value, Distribution count) => Math.Exp(skew * DistributionOfSum.Skew(value, count.LogDeviation));
    }

    /// <summary>
    /// On the log scale. Both rest on the same people, so the average is no surer than they are, and their widths are averaged too.
    /// </summary>
    private static Distribution Average(Distribution total, Distribution sum, (double Median, double Width) weights)
    {
        var median = ((1 + sum.Centre) * Math.Pow((1 + total.Centre) / (1 + sum.Centre), weights.Median)) - 1;
        return new Distribution(median, sum.Below.Blend(total.Below, weights.Width), sum.Above.Blend(total.Above, weights.Width))
        {
            Ceiling = Math.Min(total.Ceiling, sum.Ceiling),
        }.WithRoomForOneMore();
    }
}
