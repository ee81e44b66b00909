using System.Collections;

namespace Forecaster.Core.Regions;

/// <summary>
/// The forecasts of whole families, held in memory. Once it has many, it packs each further group of childless siblings,
/// which is nearly all of a large family. Enumerating it only unpacks, and computes nothing.
/// </summary>
/// <param name="packFrom">How many regions it holds as they are, since packing takes time.</param>
internal sealed class ForecastSet(int packFrom) : IEnumerable<RegionForecasts>
{
    private readonly List<RegionForecasts> unpacked = [];
    private readonly Dictionary<string, PackedSiblings> packed = [];
    private readonly HashSet<string> parentKeys = [];

    /// <summary>The regions that are not packed.</summary>
    public IReadOnlyList<RegionForecasts> Unpacked => unpacked;

    /// <param name="batches">Whole groups of siblings, each no later than the group of its parent.</param>
    public static ForecastSet Of(IEnumerable<IReadOnlyList<RegionForecasts>> batches, int packFrom)
    {
        var set = new ForecastSet(packFrom);
        foreach (var batch in batches)
        {
            set.Add(batch);
        }

        return set;
    }

    /// <summary>Hands over the packed groups, by their parents' keys, so that the taker can free each when it is done with it.</summary>
    public Dictionary<string, PackedSiblings> TakePacked()
    {
        var taken = new Dictionary<string, PackedSiblings>(packed);
        packed.Clear();
        return taken;
    }

    public IEnumerator<RegionForecasts> GetEnumerator() => unpacked.Concat(packed.Values.SelectMany(one => one.Unpack())).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Add(IReadOnlyList<RegionForecasts> batch)
    {
        var groups = batch.Where(one => one.Region.Parent is not null).GroupBy(one => one.Region.ParentKey!).ToList();

        // A region that moved while its family was being read arrives apart from its new siblings, who must be unpacked to join it.
        var arrivedApart = groups.Select(group => group.Key).Where(parent => !parentKeys.Add(parent)).ToHashSet();
        foreach (var parent in arrivedApart)
        {
            unpacked.AddRange(packed.Remove(parent, out var earlier) ? earlier.Unpack() : []);
        }

        foreach (var siblings in unpacked.Count + batch.Count > packFrom ? groups : [])
        {
            var areLeaves = !siblings.Any(one => parentKeys.Contains(one.Region.Key));
            if (areLeaves && !arrivedApart.Contains(siblings.Key) && PackedSiblings.TryPack([.. siblings]) is { } small)
            {
                packed.Add(siblings.Key, small);
            }
        }

        unpacked.AddRange(packed.Count == 0 ? batch : batch.Where(one => !packed.ContainsKey(one.Region.ParentKey ?? "")));
    }
}
