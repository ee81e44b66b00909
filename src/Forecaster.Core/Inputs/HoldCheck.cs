using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>Decides which counts are held. It keeps the relatives' counts that it has read, so one check can serve many regions.</summary>
/// <param name="isHolding">False to use every count at once.</param>
internal sealed class HoldCheck(bool isHolding)
{
    private const int RegionsInTask = 1000;

    private readonly Relatives relatives = new();
    private BoundaryChanges? stored;

    /// <summary>A quick look that reads nothing. Where it is false, <see cref="DecideAsync"/> would leave the region as it is.</summary>
    public static bool IsNeeded(RegionRecord region) => MayBeSuccessor(region) || HasJumped(region);

    /// <summary>Decides the holds of some regions. For those in doubt it loads their whole records, and any relatives' counts.</summary>
    /// <param name="inHand">Records that may be newer than the source's, by key.</param>
    public async Task DecideAsync(
        IRegionSource source, IReadOnlyCollection<RegionRecord> regions, IReadOnlyDictionary<string, RegionRecord> inHand)
    {
        var suspects = regions.InChunks(RegionsInTask, chunk => chunk.Where(HasJumped).ToList()).ToHashSet();
        if (suspects.Count == 0 && relatives.Faults is [] && !regions.Any(MayBeSuccessor))
        {
            return;
        }

        var predecessors = new Predecessors((stored ??= await source.BoundaryChangesAsync()).With(inHand), inHand);
        suspects.UnionWith(regions.Where(region => predecessors.Changes.Into(region.Key).Any()));
        await predecessors.LoadAsync(source, suspects.SelectMany(region => predecessors.Changes.Into(region.Key)));

        // A fault that one region's jump has brought to light may hold its siblings' counts too.
        var (undecided, faultsMet) = (regions.Where(region => region.IsInDoubt || suspects.Contains(region)).ToList(), 0);
        do
        {
            await source.CompleteAsync(undecided);
            undecided.RemoveAll(TryDecide);
            if (undecided is not [])
            {
                await relatives.LoadWantedAsync(source, inHand);
            }
            else
            {
                var members = relatives.Faults[faultsMet..].Where(one => one.Fault.IsHeld).SelectMany(one => one.Members).ToHashSet();
                (undecided, faultsMet) = ([.. regions.Where(region => members.Contains(region.Key))], relatives.Faults.Count);
            }
        }
        while (undecided is not []);

        // False where the decision turned on relatives' counts that are not loaded yet.
        bool TryDecide(RegionRecord region)
        {
            var misses = relatives.Misses;
            var evidence = relatives.EvidenceFor(region) with { Changes = predecessors.NewGroundOf(region.Key) };
            var decision = HoldDetector.Detect(region.Counts, evidence, isHolding);
            if (relatives.Misses == misses)
            {
                region.Settle(suspects.Contains(region) || decision is not { Holds: [], SuspectYear: null } ? decision : null);
            }

            return relatives.Misses == misses;
        }
    }

    private static bool HasJumped(RegionRecord region)
    {
        var last = region.Find(Indicators.Population)?.LastCount;
        return HoldDetector.NeedsFullCheck(region.Counts, last?.Year < region.Counts.LoadedFrom ? last : null);
    }

    // A successor stays in doubt from its first count of people, or from the first run that finds it declared.
    private static bool MayBeSuccessor(RegionRecord region) =>
        region.IsInDoubt || region.Details.Inherited != Inherited.Nothing || region.Find(Indicators.Population) is { Counted: null };
}
