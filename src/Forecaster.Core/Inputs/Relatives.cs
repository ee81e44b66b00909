using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// The people of parents and siblings, as they were sent, and what they say of a count that has jumped. It starts empty. A question that
/// it cannot answer adds to what is wanted, and the caller loads that and asks again. So only the counts that matter are ever read.
/// </summary>
internal sealed class Relatives
{
    private readonly Dictionary<string, (RegionCounts Counts, List<Count> Totals)?> parents = [];
    private readonly Dictionary<(string Parent, int Year), Generation> generations = [];
    private readonly Dictionary<(string Parent, int From, int To), int> childrenThatJumped = [];

    /// <summary>By key. Their whole records are wanted.</summary>
    public HashSet<string> WantedParents { get; } = [];

    /// <summary>The parents, by key, whose children's counts of a year are wanted.</summary>
    public HashSet<(string Parent, int Year)> WantedYears { get; } = [];

    /// <summary>How often an answer has lacked something that is wanted.</summary>
    public int Misses { get; private set; }

    public FamilyEvidence EvidenceFor(RegionRecord region) => region.ParentKey is { } parent
        ? new(
            (count, reference) => ParentContradicts(parent, region.Key, count, reference),
            (count, reference) => RelativesCorroborate(parent, region.Key, count, reference))
        : FamilyEvidence.None;

    /// <summary>Takes all that is wanted.</summary>
    /// <param name="records">The wanted parents, and any regions whose records are newer than what is stored.</param>
    public void Learn(IReadOnlyDictionary<string, RegionRecord> records, IEnumerable<ChildCount> stored)
    {
        foreach (var key in WantedParents)
        {
            var counts = records.GetValueOrDefault(key)?.Counts;
            parents[key] = counts is null ? null : (counts, Years.Totals(counts.ToArray(), Indicators.Population));
        }

        var children = stored.Where(one => !(records.GetValueOrDefault(one.Key)?.Counts.LoadedFrom <= one.Count.Year))
            .Concat(ChildCount.Among(records.Values, WantedYears))
            .ToLookup(one => (one.Parent, one.Count.Year));
        foreach (var wanted in WantedYears)
        {
            generations[wanted] = new Generation(children[wanted]);
        }

        WantedParents.Clear();
        WantedYears.Clear();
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
            WantedParents.Add(parent);
            Misses++;
        }

        return known?.Totals.Where(total => total.Year == year).Select(total => total.Value).FirstOrDefault(double.NaN) ?? double.NaN;
    }

    private Generation? Children(string parent, int year)
    {
        if (!generations.TryGetValue((parent, year), out var known))
        {
            WantedYears.Add((parent, year));
            Misses++;
        }

        return known;
    }

    /// <summary>A parent's children in one year.</summary>
    private sealed class Generation
    {
        private readonly HashSet<string> ended;

        public Generation(IEnumerable<ChildCount> counts)
        {
            ended = [.. counts.Where(one => one.HasEnded).Select(one => one.Key)];
            foreach (var child in counts.GroupBy(one => one.Key, one => one.Count))
            {
                Years.Totals(child, Indicators.Population).ForEach(total => Totals.Add(child.Key, total));
            }

            Sum = Totals.Values.Sum(total => total.Value);
        }

        /// <summary>By key, in order, so that their sums have the same bits however they were loaded.</summary>
        public SortedDictionary<string, Count> Totals { get; } = new(StringComparer.Ordinal);

        public double Sum { get; }

        /// <summary>What the other children gained by a later year, by starting, ending or jumping.</summary>
        /// <param name="least">Smaller changes are left out, since a large family always has some that would fit by chance.</param>
        public double Transfers(Generation later, string key, double least) => Totals.Keys.Union(later.Totals.Keys)
            .Where(child => child != key && (later.Totals.ContainsKey(child) || ended.Contains(child)))
            .Select(child => (Was: Totals.GetValueOrDefault(child), Now: later.Totals.GetValueOrDefault(child)))
            .Where(one => one.Was == default || one.Now == default || JumpThresholds.IsModerate(one.Was, one.Now))
            .Select(one => one.Now.Value - one.Was.Value)
            .Where(change => Math.Abs(change) >= Math.Abs(least))
            .Sum();
    }
}
