using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>One region while its family is reconciled. It has a <see cref="SeriesNode"/> for each indicator.</summary>
/// <param name="packedChildren">All its children, where they are packed. They then have no nodes in the hierarchy.</param>
internal sealed class RegionNode(RegionForecasts pooled, Func<string, FamilyConstants> constants, PackedSiblings? packedChildren = null)
{
    private List<SeriesNode> series = [.. pooled.Forecasts.Select(own => new SeriesNode(own))];
    private IReadOnlyList<RegionNode> children = [];

    public RegionRecord Region => pooled.Region;

    public IReadOnlyList<SeriesNode> Series => series;

    public SeriesNode? People => series.Find(node => !node.IsCases);

    public bool HasPackedChildren => packedChildren is not null;

    private bool HasLeft => pooled.HasLeft;

    private Departure? Departure => pooled.Departure;

    /// <summary>The bottom-up pass, which its children have had.</summary>
    public void PassUp(IReadOnlyList<RegionNode> unpackedChildren)
    {
        if (packedChildren is not null)
        {
            // Only the result is kept, so that the children of every parent are not in memory at once.
            series = WithChildrenUnpacked().series;
            series.ForEach(node => node.Parts = []);
            return;
        }

        children = unpackedChildren;
        if (children.Count > 0)
        {
            LinkToChildren();
        }
    }

    /// <summary>Packed children were freed after the bottom-up pass, so this repeats that before it distributes the totals.</summary>
    /// <returns>The children, which the node then no longer holds.</returns>
    public IReadOnlyList<RegionNode> PassDownToPackedChildren()
    {
        var copy = WithChildrenUnpacked();
        packedChildren = null;
        foreach (var (node, copied) in series.Zip(copy.series))
        {
            TopDownPass.Distribute(node, copied.Parts);
            FamilyConditioning.PassDown(node, copied.Parts);
        }

        return copy.children;
    }

    public RegionForecasts ToForecasts() =>
        pooled with { Forecasts = [.. series.Select(node => node.ToForecast()).OrderBy(one => one.Indicator, StringComparer.Ordinal)] };

    // A family may be ahead of the rest of the store, so its children are set against each other as well.
    private static void WarnOfStale(string indicator, List<SeriesNode> siblings)
    {
        var usual = UsualOrigins.Of(siblings.CountBy(child => child.Own.Origin).Select(one => (indicator, one.Key, (long)one.Value)));
        siblings.FindAll(child => usual.IsStale(indicator, child.Own.Origin, UsualOrigins.BehindSiblings))
            .ForEach(child => child.Warn(new Warning.Stale()));
    }

    private RegionNode WithChildrenUnpacked()
    {
        var copy = new RegionNode(pooled, constants);
        copy.PassUp(packedChildren!.Unpack().ConvertAll(child => new RegionNode(child, constants)));
        return copy;
    }

    private bool HasFailed(string indicator) => pooled.FailureOf(indicator) is not null;

    private void LinkToChildren()
    {
        var present = HasLeft ? [] : children.Where(child => !child.HasLeft).ToList();
        var standIns = present.Where(child => child.Departure is { StandsIn: true }).SelectMany(child => child.series).ToHashSet();
        foreach (var group in present.SelectMany(child => child.series).GroupBy(node => node.Own.Indicator))
        {
            var (indicator, parts) = (group.Key, group.ToList());
            WarnOfStale(indicator, parts);
            if (series.FindIndex(node => node.Own.Indicator == indicator) is >= 0 and var place)
            {
                series[place] = CountedParent.Of(series[place].Own, parts, constants(indicator));
            }
            else if (!HasFailed(indicator))
            {
                series.Add(Sum(indicator, parts, present));
            }

            if (standIns.Count > 0 && series.Find(node => node.Own.Indicator == indicator) is { } parent
                && parent.Parts.Count(standIns.Contains) is > 0 and var ended)
            {
                parent.EndedParts = new(new(ended, parent.Parts.Count));
                parent.Warn(new Warning.PartAwaitsSuccessors());
            }
        }
    }

    /// <param name="present">The children that have not left, whether or not they have a forecast.</param>
    private SeriesNode Sum(string indicator, List<SeriesNode> parts, List<RegionNode> present)
    {
        var departing = children.Where(child => child.Departure is not null).ToList();
        var uncovered =
            departing.Where(child => child.Departure!.Uncovered.Contains(indicator)).ToLookup(child => child.Region.Handover is not null);

        // The old and the new regions cover the same ground, so one that has no forecast is not missed while the other side has.
        var eitherSide = departing.Where(child => child.Departure!.Awaited is not [])
            .SelectMany(child => child.Departure!.Awaited.Append(child.Region.Key)).ToHashSet();
        var expected =
            present.Count(child => !eitherSide.Contains(child.Region.Key) || child.series.Exists(node => node.Own.Indicator == indicator));
        var sum = SummedParent.Of(Region, indicator, parts, expected + uncovered[true].Count(), constants(indicator));
        foreach (var group in uncovered)
        {
            sum.Warn(group.Key ? new Warning.PartUnreplaced() : new Warning.PartEnded());
        }

        if (present.Exists(child => child.HasFailed(indicator)))
        {
            sum.Warn(new Warning.PartsFailed());
        }

        var orphans = children.Where(child => child.HasLeft).SelectMany(ended => ended.children);
        if (orphans.SelectMany(orphan => orphan.series).Any(node => node.Own.Indicator == indicator && node.Own.Origin >= sum.Own.Origin))
        {
            sum.Warn(new Warning.PartsOrphaned());
        }

        return sum;
    }
}
