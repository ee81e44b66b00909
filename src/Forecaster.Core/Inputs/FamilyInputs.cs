using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>The regions of one or more whole families, which <see cref="InputPreparation"/> has prepared.</summary>
/// <param name="Batches">
/// Siblings come in one batch, and no later than their parent. Each batch is read once, and may load its regions as it is read,
/// so that the states of a large family are never all in memory.
/// </param>
internal sealed record FamilyInputs(IEnumerable<IEnumerable<RegionRecord>> Batches)
{
    // Enough work for a task. Larger batches are slower, as the garbage collector has to move every one that is in hand.
    private const int RegionsInBatch = 200;

    /// <param name="regions">Whole families, in any order.</param>
    public static FamilyInputs Of(IReadOnlyList<RegionRecord> regions) =>
        new(regions.Count <= 2 * RegionsInBatch ? [regions] : Batch(Hierarchy.Of(regions).SiblingGroups(), 10 * RegionsInBatch));

    /// <summary>Cuts regions into inputs that can be forecast apart, each with whole families.</summary>
    /// <param name="regions">A family comes in the turn of its first member.</param>
    public static IEnumerable<FamilyInputs> Split(IReadOnlyList<RegionRecord> regions, IReadOnlyDictionary<string, RegionRecord> byKey)
    {
        var hierarchy = Hierarchy.Of(regions.Where(region => region.IsRelated));
        var (batch, taken) = (new List<RegionRecord>(), new HashSet<RegionRecord>());
        foreach (var region in regions)
        {
            if (!region.IsRelated)
            {
                batch.Add(region);
            }
            else if (!taken.Remove(region))
            {
                var family = hierarchy.Within([Hierarchy.Lineage(region, byKey).Last()]);
                batch.AddRange(family);
                taken.UnionWith(family);
            }

            // A region in a family takes about twice the room of one that is alone.
            if (batch.Count >= (region.IsRelated ? RegionsInBatch / 2 : RegionsInBatch))
            {
                yield return Of(batch);
                batch = [];
            }
        }

        yield return Of(batch);
    }

    /// <summary>Joins groups of siblings, in their order, into batches of at least a size.</summary>
    public static IEnumerable<List<T>> Batch<T>(IEnumerable<IEnumerable<T>> siblingGroups, int size)
    {
        var batch = new List<T>();
        foreach (var siblings in siblingGroups)
        {
            batch.AddRange(siblings);
            if (batch.Count >= size)
            {
                yield return batch;
                batch = [];
            }
        }

        yield return batch;
    }
}
