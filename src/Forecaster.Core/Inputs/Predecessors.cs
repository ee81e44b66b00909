using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>The whole records of the regions on both sides of some changes of boundaries. Each is loaded once.</summary>
/// <param name="inHand">Records that may be newer than the source's, by key.</param>
internal sealed class Predecessors(BoundaryChanges changes, IReadOnlyDictionary<string, RegionRecord> inHand)
{
    private readonly Dictionary<string, RegionRecord?> records = [];

    public BoundaryChanges Changes => changes;

    /// <summary>Null for a region that is not loaded, or has never been sent.</summary>
    public RegionRecord? Find(string key) => records.GetValueOrDefault(key) is { Details.IsRemoved: false } record ? record : null;

    /// <summary>Loads all the regions of the changes that some successions are part of.</summary>
    public Task LoadAsync(IRegionSource source, IEnumerable<Succession> successions) =>
        LoadAsync(source, successions.Select(changes.ChangeOf).Distinct().SelectMany(one => one.Predecessors.Concat(one.Successors)));

    public async Task LoadAsync(IRegionSource source, IEnumerable<string> keys)
    {
        var wanted = keys.Distinct().Where(key => !records.ContainsKey(key)).ToList();
        await source.CompleteAsync(wanted.Select(inHand.GetValueOrDefault).OfType<RegionRecord>());
        var loaded = await source.LoadAsync(wanted.Where(key => !inHand.ContainsKey(key)));
        wanted.ForEach(key => records[key] = inHand.GetValueOrDefault(key) ?? loaded.GetValueOrDefault(key));
    }

    /// <summary>The change that a succession is part of, which must have been loaded.</summary>
    public Redrawing RedrawingOf(Succession succession) => new(changes.ChangeOf(succession), Find);

    /// <summary>The changes that gave a region its ground, earliest first.</summary>
    public List<NewGround> NewGroundOf(string key) =>
    [
        .. changes.Into(key).DistinctBy(one => one.LastYear)
            .Select(one => new NewGround(one.LastYear, count => RedrawingOf(one).Contradiction(key, count))),
    ];
}
