using System.Collections.ObjectModel;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// Gives regions all that their forecasts take from other regions, so that the pipeline itself reads nothing.
/// It keeps what it has loaded of those, so a large family can be prepared a few hundred regions at a time.
/// </summary>
/// <param name="isHolding">False to use every count and assumption at once.</param>
internal sealed class InputPreparation(bool isHolding)
{
    private const int RegionsInTask = 1000;

    private readonly HoldCheck holds = new(isHolding);
    private readonly FamilyAssumptions assumptions = new(isHolding);
    private readonly Dictionary<string, RegionRecord> ancestors = [];
    private ILookup<string, string>? predecessorKeys;

    /// <summary>Holds come first, since a successor inherits only those of its predecessors' counts that are used.</summary>
    public async Task PrepareAsync(IRegionSource source, IReadOnlyCollection<RegionRecord> regions)
    {
        predecessorKeys ??= await source.PredecessorsAsync();
        var successors = regions.Where(region => predecessorKeys.Contains(region.Key)).ToDictionary(region => region.Key);
        var predecessors = (await source.LoadAsync(successors.Keys.SelectMany(key => predecessorKeys[key]).Distinct())).Values;

        await DecideHoldsAsync(source, regions, predecessors);
        await source.CompleteAsync(successors.Values);
        Inheritance.Bequeath(predecessors, successors.GetValueOrDefault);
        await LendRatesAsync(source, [.. regions.Where(AncestorsRates.AreWantedBy)]);
        await assumptions.DescribeAsync(source, regions);
    }

    // Holds are decided again for every forecast, since relatives' counts or the setting may have changed since the counts came.
    private Task DecideHoldsAsync(IRegionSource source, IEnumerable<RegionRecord> regions, IEnumerable<RegionRecord> predecessors)
    {
        var suspects = regions.InChunks(RegionsInTask, HoldCheck.Screen).ToList();
        return holds.DecideAsync(source, suspects.Union(HoldCheck.Screen(predecessors)), ReadOnlyDictionary<string, RegionRecord>.Empty);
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
