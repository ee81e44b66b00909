using Forecaster.Core.Counts;

namespace Forecaster.Core.Reconciling;

/// <summary>Averages a parent's own forecast with the sum of its children's, each weighted by its precision.</summary>
internal static class BottomUpPass
{
    /// <param name="parts">They have had this pass themselves, and their forecasts start no later than the parent's.</param>
    public static void Combine(SeriesNode parent, IReadOnlyList<SeriesNode> parts)
    {
        var lastShared = Math.Min(parent.LastYear, parts.Min(part => part.LastYear));
        (parent.Parts, parent.LastSharedYear, parent.IsConditioned) = (parts, lastShared, parts.Any(part => part.IsConditioned));
        for (var year = parent.FirstYear; year <= lastShared; year++)
        {
            Average(parent, year);
            if (parent.IsConditioned)
            {
                CarryUpAssumptions(parent, year);
            }
        }

        // Past its children's shortest horizon, the parent keeps the shift that it had there.
        for (var year = lastShared + 1; year <= parent.LastYear; year++)
        {
            parent[year].Value = Math.Max(0, parent[year].Value + parent[lastShared].Value - parent.OwnPoint(lastShared).Value);
        }
    }

    private static void Average(SeriesNode parent, int year)
    {
        var sum = Apportionment.Sum(parent.Parts.Select(part => part[year].Value));
        var varianceOfSum = SiblingErrors.CovariancesWithSum([.. parent.Parts.Select(part => part[year].Deviation)]).Sum();

        // A parent without counts knows nothing that its children do not.
        ref var own = ref parent[year];
        var ownWeight = parent.Own.IsSum ? 0 : varianceOfSum / (varianceOfSum + (own.Deviation * own.Deviation));
        own.Value = Math.Max(0, sum + (long)Math.Round(ownWeight * (own.Value - sum)));

        // Both forecasts rest on the same people, so their average is no surer than they are: the deviations are averaged too.
        own.Deviation = (ownWeight * own.Deviation) + ((1 - ownWeight) * Math.Sqrt(varianceOfSum));
    }

    // What is fixed of the children is fixed of the parent, whose intervals narrow as the deviation of their sum does.
    private static void CarryUpAssumptions(SeriesNode parent, int year)
    {
        var before = SiblingErrors.DeviationOfSum(parent.Parts.Select(OwnDeviation));
        var after = SiblingErrors.DeviationOfSum(parent.Parts.Select(part => part[year].WidthLeft * OwnDeviation(part)));
        ref var own = ref parent[year];
        (own.Fixed, own.WidthLeft) = (FixedPart.Sum([.. parent.Parts.Select(part => part[year].Fixed)]), after / before);
        own.Value = own.Fixed.Constrain(own.Value);

        double OwnDeviation(SeriesNode part) => SeriesNode.DeviationOf(part.OwnPoint(year));
    }
}
