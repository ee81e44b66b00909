using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>Decides which counts are held. It keeps the relatives' counts that it has read, so one check can serve many regions.</summary>
/// <param name="isHolding">False to use every count at once.</param>
internal sealed class HoldCheck(bool isHolding)
{
    private readonly Relatives relatives = new();

    /// <summary>Clears the regions that a quick look can, and gives the others, which need <see cref="DecideAsync"/>.</summary>
    public static List<RegionRecord> Screen(IEnumerable<RegionRecord> regions)
    {
        var suspects = new List<RegionRecord>();
        foreach (var region in regions)
        {
            var last = region.Find(Indicators.Population)?.LastCount;
            if (HoldDetector.NeedsFullCheck(region.Counts, last?.Year < region.Counts.LoadedFrom ? last : null))
            {
                suspects.Add(region);
            }
            else if (region.IsInDoubt)
            {
                region.Settle(null);
            }
        }

        return suspects;
    }

    /// <summary>Decides the holds of some regions from their whole records, and from their relatives' counts where those matter.</summary>
    /// <param name="suspects">From <see cref="Screen"/>.</param>
    /// <param name="inHand">Records that may be newer than the source's, by key.</param>
    public async Task DecideAsync(
        IRegionSource source, IEnumerable<RegionRecord> suspects, IReadOnlyDictionary<string, RegionRecord> inHand)
    {
        var undecided = suspects.ToList();
        await source.CompleteAsync(undecided);
        undecided.RemoveAll(TryDecide);
        while (undecided is not [])
        {
            var isInHand = relatives.WantedParents.ToLookup(inHand.ContainsKey);
            await source.CompleteAsync(isInHand[true].Select(key => inHand[key]));
            var parents = await source.LoadAsync(isInHand[false]);
            relatives.Learn(inHand.Concat(parents).ToDictionary(), await source.ChildCountsAsync(relatives.WantedYears));
            undecided.RemoveAll(TryDecide);
        }
    }

    /// <returns>False where the decision turned on relatives' counts that are not loaded yet.</returns>
    private bool TryDecide(RegionRecord region)
    {
        var misses = relatives.Misses;
        var decision = HoldDetector.Detect(region.Counts, relatives.EvidenceFor(region), isHolding);
        if (relatives.Misses > misses)
        {
            return false;
        }

        region.Settle(decision);
        return true;
    }
}
