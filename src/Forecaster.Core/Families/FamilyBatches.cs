using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>Cuts regions into batches that can be forecast apart, since each family is whole in one.</summary>
internal static class FamilyBatches
{
    public const int Size = 200;

    /// <param name="regions">A family comes in the turn of its first member.</param>
    public static IEnumerable<List<RegionRecord>> Of(IReadOnlyList<RegionRecord> regions, IReadOnlyDictionary<string, RegionRecord> byKey)
    {
        var children = regions.Where(region => region.Parent is not null).ToLookup(region => region.ParentKey!);
        var (batch, taken) = (new List<RegionRecord>(), new HashSet<RegionRecord>());
        foreach (var region in regions)
        {
            if (!region.IsRelated)
            {
                batch.Add(region);
            }
            else if (!taken.Remove(region))
            {
                var family = new List<RegionRecord> { Root(region) };
                for (var i = 0; i < family.Count; i++)
                {
                    family.AddRange(children[family[i].Key]);
                }

                batch.AddRange(family);
                taken.UnionWith(family);
            }

            // A family's forecasts take more room, and the garbage collector has to move every batch that is in hand.
            if (batch.Count >= (region.IsRelated ? Size / 2 : Size))
            {
                yield return batch;
                batch = [];
            }
        }

        yield return batch;

        RegionRecord Root(RegionRecord region)
        {
            while (region.ParentKey is { } parent)
            {
                region = byKey[parent];
            }

            return region;
        }
    }
}
