using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>Regions that are all in memory, with all their counts. Every task that it gives has already finished.</summary>
internal sealed class MemoryRegions(IReadOnlyDictionary<string, RegionRecord> regions) : IRegionSource
{
    // Several steps of one forecast ask for these, and none of them declares a change.
    private BoundaryChanges? changes;

    public Task<Dictionary<string, RegionRecord>> LoadAsync(IEnumerable<string> keys) =>
        Task.FromResult(keys.Where(regions.ContainsKey).ToDictionary(key => key, key => regions[key]));

    public Task CompleteAsync(IEnumerable<RegionRecord> records) => Task.CompletedTask;

    public Task<List<ChildCount>> ChildCountsAsync(IReadOnlySet<FamilyYear> years) =>
        Task.FromResult(ChildCount.Among(regions.Values, years).ToList());

    public Task<BoundaryChanges> BoundaryChangesAsync() =>
        Task.FromResult(changes ??= new(regions.SelectMany(one => BoundaryChanges.DeclaredBy(one.Key, one.Value.Details))));

    public Task<List<string>> InheritingAsync() =>
        Task.FromResult(regions.Where(one => one.Value.Details.Inherited != Inherited.Nothing).Select(one => one.Key).ToList());

    public Task<Dictionary<string, RegionDetails>> AssumingAsync() =>
        Task.FromResult(
            regions.Values.Where(region => region.Details.Assumptions is not []).ToDictionary(one => one.Key, one => one.Details));

    public Task<List<RegionDetails>> RedrawnAsync() => Task.FromResult(
        regions.Values.Select(region => region.Details).Where(one => one.EndedIn is not null || one.FormerParent is not null).ToList());

    public Task<List<RegionLink>> LinksAsync(IEnumerable<string> keys) =>
        Task.FromResult(keys.Where(regions.ContainsKey).Select(key => new RegionLink(key, regions[key].ParentKey)).ToList());
}
