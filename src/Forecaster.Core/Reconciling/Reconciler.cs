using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Makes children's forecasts add up to their parents' at any depth, and meet the offices' assumptions. It takes two passes over the
/// hierarchy, as a Kalman smoother on a tree does (Chou, Willsky and Benveniste, 1994), so its time grows only with the number of regions.
/// For uncorrelated errors the values are those of weighted least squares (Hyndman, Lee and Wang, 2016).
/// Any order of the regions gives the same numbers.
/// </summary>
internal static class Reconciler
{
    /// <param name="families">Its packed groups are taken from it.</param>
    /// <returns>First all the regions that were not packed, and then each packed group, which is worked out when it is asked for.</returns>
    public static IEnumerable<IReadOnlyList<RegionForecasts>> Reconcile(ForecastSet families)
    {
        var packed = families.TakePacked();
        var regions = families.Unpacked.Concat(UnpackOrphans(packed, families.Unpacked)).ToLookup(NeedsReconciling);
        var nodes = RunPasses(regions[true], packed);

        // A conditional forecast says what it would be otherwise, so the passes are run again without the assumptions.
        var hasAssumptions = regions[true].Any(one => one.Region.Details.Assumptions is not []);
        var unconditional = hasAssumptions ? RunPasses(regions[true].Select(ConditionalForecasts.WithoutAssumptions), packed) : null;
        packed.Clear();

        yield return [.. regions[false], .. Results(nodes, unconditional)];
        for (var i = 0; i < nodes.Count; i++)
        {
            if (nodes[i].HasPackedChildren)
            {
                yield return Results(nodes[i].PassDownToPackedChildren(), unconditional?[i].PassDownToPackedChildren());
            }
        }
    }

    private static bool NeedsReconciling(RegionForecasts one) => one.Region.IsRelated || one.Region.Details.Assumptions is not [];

    // Children stay packed only under a parent that will unpack them, which one that is absent or has ended never does.
    private static List<RegionForecasts> UnpackOrphans(Dictionary<string, PackedSiblings> packed, IEnumerable<RegionForecasts> others)
    {
        var parents = others.Where(one => one.Region.Details.EndedIn is null).Select(one => one.Region.Key);
        var orphans = new List<RegionForecasts>();
        foreach (var parent in packed.Count == 0 ? [] : packed.Keys.Except(parents).ToList())
        {
            packed.Remove(parent, out var children);
            orphans.AddRange(children!.Unpack());
        }

        return orphans;
    }

    /// <returns>By key. Siblings are taken in that order too, so that their sums have the same bits in whatever order they came.</returns>
    private static List<RegionNode> RunPasses(IEnumerable<RegionForecasts> regions, Dictionary<string, PackedSiblings> packed)
    {
        var nodes = regions.OrderBy(one => one.Region.Key, StringComparer.Ordinal)
            .Select(one => new RegionNode(one, packed.GetValueOrDefault(one.Region.Key))).ToList();
        var hierarchy = new Hierarchy<RegionNode>(nodes, node => node.Region.Key, node => node.Region.ParentKey);
        foreach (var node in hierarchy.ChildrenFirst())
        {
            node.PassUp(hierarchy.ChildrenOf(node));
        }

        hierarchy.ParentsFirst().ForEach(node => node.PassDown());
        return nodes;
    }

    private static List<RegionForecasts> Results(IReadOnlyList<RegionNode> nodes, IReadOnlyList<RegionNode>? unconditional) =>
        [.. nodes.Select((node, i) => node.ToForecasts(unconditional?[i]))];
}
