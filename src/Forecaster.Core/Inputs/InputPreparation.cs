using System.Collections.ObjectModel;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// Gives regions all that their forecasts take from other regions, so that the pipeline itself reads nothing.
/// It keeps what it has loaded of those, so a large family can be prepared a few hundred regions at a time.
/// </summary>
/// <param name="isHolding">False to use every count and assumption at once.</param>
/// <param name="scenario">Null for the main forecast.</param>
internal sealed class InputPreparation(bool isHolding, string? scenario = null)
{
    private readonly HoldCheck holds = new(isHolding);
    private readonly FamilyAssumptions assumptions = new(isHolding, scenario);
    private readonly Dictionary<string, RegionRecord> ancestors = [];
    private BoundaryChanges? changes;

    public async Task PrepareAsync(IRegionSource source, IReadOnlyCollection<RegionRecord> regions)
    {
        // Holds are decided again for every forecast, since relatives' counts or the setting may have changed since the counts came.
        await holds.DecideAsync(source, regions, ReadOnlyDictionary<string, RegionRecord>.Empty);
        await LinkSuccessorsAsync(source, regions);
        await LendRatesAsync(source, [.. regions.Where(AncestorsRates.AreWantedBy)]);
        await assumptions.DescribeAsync(source, regions);
    }

    /// <summary>Gives successors their inheritance, through any number of changes, and predecessors their handovers.</summary>
    private async Task LinkSuccessorsAsync(IRegionSource source, IReadOnlyCollection<RegionRecord> regions)
    {
        var all = changes ??= await source.BoundaryChangesAsync();
        var involved = regions
            .Where(one => one.Inheritance is not null || one.Handover is not null || all.Into(one.Key).Any() || all.OutOf(one.Key).Any())
            .ToDictionary(one => one.Key);
        var (predecessors, lineage) = (new Predecessors(all, involved), new List<string>());
        await predecessors.LoadAsync(source, involved.Keys.SelectMany(all.OutOf));
        await Hierarchy.WalkAsync(involved.Keys, async level =>
        {
            await predecessors.LoadAsync(source, level);
            lineage.AddRange(level);
            return level.SelectMany(all.Into).Select(one => one.Predecessor);
        });

        // A successor inherits only those of its predecessors' counts that are used.
        var records = lineage.Select(predecessors.Find).OfType<RegionRecord>().ToList();
        await holds.DecideAsync(
            source, records.FindAll(one => !involved.ContainsKey(one.Key)), ReadOnlyDictionary<string, RegionRecord>.Empty);
        foreach (var region in records)
        {
            region.Inheritance = null;
            region.Handover = involved.ContainsKey(region.Key) && all.OutOf(region.Key).ToList() is [.., var last]
                && !(region.Details.EndedIn > last.LastYear) ? predecessors.RedrawingOf(last).ToHandover() : null;
        }

        foreach (var round in all.OldestFirst(lineage.Where(key => all.Into(key).Any())))
        {
            var inheritances = round.ConvertAll(key => (Heir: predecessors.Find(key), Past: new Inheritance(key, all, predecessors.Find)));
            inheritances.ForEach(one => one.Heir?.Inheritance = one.Past);
        }
    }

    private async Task LendRatesAsync(IRegionSource source, List<RegionRecord> borrowers)
    {
        await Hierarchy.WalkAsync(borrowers.Select(region => region.ParentKey!), async keys =>
        {
            var loaded = await source.LoadAsync(keys.FindAll(key => !ancestors.ContainsKey(key)));
            loaded.Values.ToList().ForEach(ancestor => ancestors.Add(ancestor.Key, ancestor));
            return loaded.Values.Select(ancestor => ancestor.ParentKey).OfType<string>();
        });

        if (ancestors.Values.Any(AncestorsRates.AreHeldBy))
        {
            await source.CompleteAsync(borrowers);
            borrowers.ForEach(region => region.AncestorsRates = AncestorsRates.For(region, ancestors));
        }
    }
}
