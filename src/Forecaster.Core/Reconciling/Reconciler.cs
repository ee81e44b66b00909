using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Makes children's forecasts add up to their parents' at any depth, and then conditions them on the offices' assumptions. Each of the two
/// is a pass up the hierarchy and a pass down, as in a Kalman smoother on a tree (Chou, Willsky and Benveniste, 1994), so the time grows
/// only with the number of regions. Any order of the regions gives the same numbers.
/// </summary>
internal static class Reconciler
{
    /// <param name="families">Its packed groups are taken from it.</param>
    /// <returns>First all the regions that were not packed, and then each packed group, which is worked out when it is asked for.</returns>
    public static IEnumerable<IReadOnlyList<RegionForecasts>> Reconcile(ForecastSet families, Func<string, FamilyConstants> constants)
    {
        var packed = families.TakePacked();
        var regions = families.Unpacked.Concat(UnpackOrphans(packed, families.Unpacked)).ToLookup(NeedsReconciling);

        // By key, so that siblings' sums have the same bits in whatever order they came.
        var nodes = regions[true].OrderBy(one => one.Region.Key, StringComparer.Ordinal)
            .Select(one => new RegionNode(one, constants, packed.GetValueOrDefault(one.Region.Key))).ToList();
        packed.Clear();
        RunPasses(new Hierarchy<RegionNode>(nodes, node => node.Region.Key, node => node.Region.ParentKey));

        yield return [.. regions[false], .. nodes.Select(node => node.ToForecasts())];
        foreach (var parent in nodes.Where(node => node.HasPackedChildren))
        {
            yield return [.. parent.PassDownToPackedChildren().Select(child => child.ToForecasts())];
        }
    }

    private static void RunPasses(Hierarchy<RegionNode> hierarchy)
    {
        var parentsFirst = hierarchy.ParentsFirst();
        foreach (var region in Enumerable.Reverse(parentsFirst))
        {
            region.PassUp(hierarchy.ChildrenOf(region));
        }

        var series = parentsFirst.SelectMany(region => region.Series).ToList();
        series.ForEach(node => TopDownPass.Distribute(node, node.Parts));

        // Assumptions come second, so that one region's moves no other unless a total above them both is assumed too.
        if (series.Exists(node => node.Own.Forecast.Ages is not null))
        {
            new ProjectionConditioning(parentsFirst).Run();
        }
        else
        {
            FamilyConditioning.Run(series, AssumedValues.Impose);
        }
    }

    private static bool NeedsReconciling(RegionForecasts one) => one.Region.IsRelated || one.Region.Details.Assumptions is not [];

    // Children stay packed only under a parent that will unpack them, which one that is absent or has ended never does.
    // And they are passed down to only twice, where a parent's own projection may need a third pass.
    private static List<RegionForecasts> UnpackOrphans(Dictionary<string, PackedSiblings> packed, IReadOnlyList<RegionForecasts> others)
    {
        var parentKeys = others.Select(one => one.Region.ParentKey).Concat(packed.Keys).ToHashSet();
        var needsThirdPass = others.Any(one => parentKeys.Contains(one.Region.Key) && ProjectionConditioning.MovesUnconditionalYears(one));
        var parents = others.Where(one => !one.HasLeft && !needsThirdPass).Select(one => one.Region.Key);
        var orphans = new List<RegionForecasts>();
        foreach (var parent in packed.Count == 0 ? [] : packed.Keys.Except(parents).ToList())
        {
            packed.Remove(parent, out var children);
            orphans.AddRange(children!.Unpack());
        }

        return orphans;
    }
}
