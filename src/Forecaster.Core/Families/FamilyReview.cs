using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>Reviews the regions that are in doubt. It asks for their relatives' counts only as a doubt needs them.</summary>
/// <param name="isHolding">False to use every count at once.</param>
internal sealed class FamilyReview(bool isHolding)
{
    public Relatives Relatives { get; } = new();

    /// <summary>Clears the regions that a quick look can, and gives the others, which need their whole records loaded.</summary>
    public static List<RegionRecord> InDoubt(IEnumerable<RegionRecord> regions)
    {
        var doubted = new List<RegionRecord>();
        foreach (var region in regions)
        {
            var last = region.Series.FirstOrDefault(one => one.Indicator == Indicators.Population)?.LastCount;
            if (HoldDetector.NeedsFullCheck(region.Counts, last?.Year < region.Counts.LoadedFrom ? last : null))
            {
                doubted.Add(region);
            }
            else if (region.IsInDoubt)
            {
                region.Settle(null);
            }
        }

        return doubted;
    }

    /// <summary>Settles and removes the regions that it can. The rest wait until <see cref="Relatives"/> has what it wants.</summary>
    /// <returns>Whether none is left.</returns>
    public bool TrySettle(List<RegionRecord> waiting)
    {
        waiting.RemoveAll(region =>
        {
            var misses = Relatives.Misses;
            var findings = HoldDetector.Detect(region.Counts, Relatives.WitnessesOf(region), isHolding);
            if (Relatives.Misses == misses)
            {
                region.Settle(findings);
            }

            return Relatives.Misses == misses;
        });
        return waiting.Count == 0;
    }
}
