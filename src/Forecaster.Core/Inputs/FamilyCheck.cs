using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>A fault in the counts of some children of one parent.</summary>
/// <param name="Parent">Its key. It is null for regions without a parent, which are set only against those that came with them.</param>
internal sealed record FoundFault(string? Parent, FamilyFault Fault, IReadOnlySet<string> Members);

/// <summary>Finds the faults that new counts share with their siblings', so that a receipt can name each once.</summary>
internal sealed class FamilyCheck
{
    private readonly IReadOnlyDictionary<string, RegionRecord> inHand;
    private readonly ILookup<(string? Parent, string Indicator, int Year, int ComparedYear), SiblingChange> changes;

    /// <summary>Make it when the counts are recorded, and before their series are corrected.</summary>
    /// <param name="inHand">By key.</param>
    public FamilyCheck(IReadOnlyDictionary<string, RegionRecord> inHand)
    {
        this.inHand = inHand;
        changes = inHand.Values.SelectMany(LatestChanges, (region, change) => (region, change)).ToLookup(
            one => (one.region.ParentKey, one.change.After.Indicator, one.change.After.Year, one.change.Before.Year), one => one.change);
    }

    /// <summary>False where no new count gives cause to read its siblings'.</summary>
    public bool NeedsSource => Suspects.Any(family => family.Key.Parent is not null);

    private IEnumerable<IGrouping<(string? Parent, string Indicator, int Year, int ComparedYear), SiblingChange>> Suspects =>
        changes.Where(family => family.Any(one => FamilyFaultDetector.MayBeFaulty(one.Before, one.After)));

    /// <summary>Call it when the holds are decided.</summary>
    /// <param name="source">It is read only if <see cref="NeedsSource"/>.</param>
    public async Task<List<FoundFault>> FindAsync(IRegionSource source)
    {
        var (relatives, suspects) = (new Relatives(), Suspects.ToList());
        var found = suspects.ConvertAll(family => (family.Key.Parent, Counts: Detect(family)));
        if (relatives.Misses > 0)
        {
            await relatives.LoadWantedAsync(source, inHand);
            found = suspects.ConvertAll(family => (family.Key.Parent, Counts: Detect(family)));
        }

        // Faults that hold people are taken from the holds, which know that the year after a faulty one is no fault itself.
        var held = inHand.Values.SelectMany(region => region.HoldDecision.Faults, (region, fault) => (region, fault))
            .GroupBy(one => (one.region.ParentKey, one.fault), one => one.region.Key)
            .Select(family => new FoundFault(family.Key.ParentKey, family.Key.fault, family.ToHashSet()));
        return
        [
            .. held,
            .. from one in found
               where one.Counts is not null && (!one.Counts.Fault.IsHeld || (one.Parent is null && !FollowsHeldYear(one.Counts)))
               select new FoundFault(one.Parent, one.Counts!.Fault, one.Counts.Members),
        ];

        FaultyCounts? Detect(IGrouping<(string? Parent, string Indicator, int Year, int ComparedYear), SiblingChange> family) =>
            family.Key is ({ } parent, var indicator, var year, var comparedYear)
                ? relatives.FaultIn(new(parent, indicator, year), comparedYear)
                : FamilyFaultDetector.Detect(family.OrderBy(one => one.Key, StringComparer.Ordinal));
    }

    /// <summary>For each series whose last year has a new count: that year's total, and the one before it.</summary>
    private static IEnumerable<SiblingChange> LatestChanges(RegionRecord region)
    {
        foreach (var series in region.Series.Where(series => series.PendingFrom != Series.UpToDate))
        {
            var totals = Years.Totals(region.Counts.ToArray(), series.Indicator);
            if (totals is [.., var last] && (totals is [.., var previous, _] ? previous : series.LastCount) is { } before
                && before.Year < last.Year)
            {
                yield return new(region.Key, before, last, WasSteady: totals is [.., var earlier, _, _] && earlier.Value == before.Value);
            }
        }
    }

    private bool FollowsHeldYear(FaultyCounts found) =>
        found.Members.Any(key => inHand[key].HoldDecision.Holds.Any(hold => hold.Sent.Year == found.Fault.ComparedYear));
}
