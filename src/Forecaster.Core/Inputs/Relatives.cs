using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// The counts of parents and siblings, as they were sent, and what they say of a count that has jumped. It starts empty. A question that
/// it cannot answer adds to what is wanted, and the caller loads that and asks again. So only the counts that matter are ever read.
/// </summary>
internal sealed class Relatives
{
    private readonly Dictionary<string, (RegionCounts Counts, List<Count> Totals)?> parents = [];
    private readonly Dictionary<FamilyYear, SiblingCounts> children = [];
    private readonly Dictionary<(string Parent, int From, int To), int> childrenThatJumped = [];
    private readonly Dictionary<(FamilyYear Year, int ComparedYear), FaultyCounts?> faults = [];
    private readonly HashSet<string> wantedParents = [];
    private readonly HashSet<FamilyYear> wantedYears = [];

    /// <summary>How often an answer has lacked something that is wanted.</summary>
    public int Misses { get; private set; }

    /// <summary>All the faults that any question has brought to light, in the order in which it did.</summary>
    public List<FaultyCounts> Faults { get; } = [];

    public FamilyEvidence EvidenceFor(RegionRecord region) => region.ParentKey is { } parent
        ? new(
            (count, reference) => ParentContradicts(parent, region.Key, count, reference),
            (count, reference) => RelativesCorroborate(parent, region.Key, count, reference),
            (count, reference) => SharedFault(parent, region, count, reference))
        : FamilyEvidence.None;

    /// <summary>Null where a family's year has no fault beside an earlier one, or their counts are not loaded yet.</summary>
    public FaultyCounts? FaultIn(FamilyYear year, int comparedYear)
    {
        var (compared, previous) = (year with { Year = comparedYear }, year with { Year = comparedYear - (year.Year - comparedYear) });
        if (!faults.TryGetValue((year, comparedYear), out var found)
            && (Children(previous), Children(compared), Children(year)) is ({ } earlier, { } before, { } after))
        {
            faults[(year, comparedYear)] = found = FamilyFaultDetector.Detect(before.ChangesTo(after, earlier));
            Faults.AddRange(found is null ? [] : [found]);
        }

        return found;
    }

    /// <summary>Null where they are not loaded yet.</summary>
    public SiblingCounts? Children(FamilyYear year)
    {
        if (!children.TryGetValue(year, out var known))
        {
            wantedYears.Add(year);
            Misses++;
        }

        return known;
    }

    /// <summary>Loads all that the questions so far have lacked.</summary>
    /// <param name="inHand">Records that may be newer than the source's, by key.</param>
    public async Task LoadWantedAsync(IRegionSource source, IReadOnlyDictionary<string, RegionRecord> inHand)
    {
        var isInHand = wantedParents.ToLookup(inHand.ContainsKey);
        await source.CompleteAsync(isInHand[true].Select(key => inHand[key]));
        var loaded = await source.LoadAsync(isInHand[false]);
        foreach (var key in wantedParents)
        {
            var counts = (inHand.GetValueOrDefault(key) ?? loaded.GetValueOrDefault(key))?.Counts;
            parents[key] = counts is null ? null : (counts, Years.Totals(counts.ToArray(), Indicators.Population));
        }

        var byYear = (await source.ChildCountsAsync(wantedYears))
            .Where(one => !(inHand.GetValueOrDefault(one.Key)?.Counts.LoadedFrom <= one.Count.Year))
            .Concat(ChildCount.Among(inHand.Values, wantedYears))
            .ToLookup(one => one.FamilyYear);
        foreach (var wanted in wantedYears)
        {
            children[wanted] = new SiblingCounts(byYear[wanted]);
        }

        wantedParents.Clear();
        wantedYears.Clear();
    }

    // In a shifted column a count may be near its own earlier one by chance. It is looked into if it was held, or a sibling's has been.
    private FamilyFault? SharedFault(string parent, RegionRecord region, Count count, Count reference)
    {
        var year = new FamilyYear(parent, Indicators.Population, count.Year);
        var isWorthLoading = (count.Value != reference.Value && FamilyFaultDetector.MayBeFaulty(reference, count))
            || faults.ContainsKey((year, reference.Year))
            || region.StoredHolds.Any(hold => hold.Sent.Year == count.Year);
        return isWorthLoading && FaultIn(year, reference.Year) is { } found && found.Members.Contains(region.Key) ? found.Fault : null;
    }

    private bool ParentContradicts(string parent, string key, Count count, Count reference) =>
        Math.Abs(LeftByParent(parent, key, count.Year) - reference.Value) <= Math.Abs(count.Value - reference.Value) / 4;

    private bool RelativesCorroborate(string parent, string key, Count count, Count reference)
    {
        var (before, after) = (Children(parent, reference.Year), Children(parent, count.Year));
        if (before is null || after is null)
        {
            return false;
        }

        // Rows that were swapped or shifted also leave the sum as it was, but then a sibling has jumped too.
        if (!childrenThatJumped.TryGetValue((parent, reference.Year, count.Year), out var jumped))
        {
            childrenThatJumped[(parent, reference.Year, count.Year)] = jumped = after!.Totals.Keys.Count(HasJumped);
        }

        var jump = count.Value - reference.Value;
        return jumped == (HasJumped(key) ? 1 : 0) && (SiblingsAgree() || ParentAgrees(parent, key, count, reference));

        bool SiblingsAgree() =>
            !JumpThresholds.IsExtreme(reference, count) && Math.Abs(before!.Transfers(after!, key, jump / 5) + jump) <= Math.Abs(jump) / 20;

        bool HasJumped(string child) =>
            before!.Totals.TryGetValue(child, out var was) && after!.Totals.TryGetValue(child, out var now)
            && JumpThresholds.IsLarge(was, now);
    }

    // A parent's total that was computed from a wrong count would match it too, so the parent's count must not have jumped with it.
    private bool ParentAgrees(string parent, string key, Count count, Count reference)
    {
        var jump = Math.Abs(count.Value - reference.Value);
        var (now, before) = (ParentsCount(parent, count.Year), ParentsCount(parent, reference.Year));
        return Math.Abs(LeftByParent(parent, key, count.Year) - count.Value) <= Math.Min(Limits.RoundingOfTotals * now, jump / 50)
            && Math.Abs(now - before) < jump / 2
            && (count.Year != reference.Year
                || parents[parent]!.Value.Counts.RivalsOf(count).All(rival => Math.Abs(rival.Count.Value - now) < jump / 2));
    }

    /// <summary>The parent's own count, less those of its other children. It is no number where that is not known.</summary>
    private double LeftByParent(string parent, string key, int year) =>
        ParentsCount(parent, year) is var own && !double.IsNaN(own) && Children(parent, year) is { } children
            ? own - children.Sum + children.Totals.GetValueOrDefault(key).Value
            : double.NaN;

    private double ParentsCount(string parent, int year)
    {
        if (!parents.TryGetValue(parent, out var known))
        {
            wantedParents.Add(parent);
            Misses++;
        }

        return known?.Totals.Where(total => total.Year == year).Select(total => total.Value).FirstOrDefault(double.NaN) ?? double.NaN;
    }

    private SiblingCounts? Children(string parent, int year) => Children(new(parent, Indicators.Population, year));
}
