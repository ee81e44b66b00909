using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>What the counts on both sides of a change of boundaries say of it.</summary>
/// <param name="find">Gives a region's whole record by its key, or null if it has never been sent.</param>
internal sealed class Redrawing(BoundaryChange change, Func<string, RegionRecord?> find)
{
    private readonly List<RegionRecord> old = [.. change.Predecessors.Select(find).OfType<RegionRecord>()];
    private readonly List<RegionRecord> successors = [.. change.Successors.Select(find).OfType<RegionRecord>()];

    /// <summary>Whether one region has simply taken another's place.</summary>
    public bool IsNewCode => change is { Predecessors.Count: 1, Successors.Count: 1 } && Continuing is [];

    /// <summary>The successors that had ground of their own before, or are predecessors as well.</summary>
    public List<RegionRecord> Continuing =>
        IsBackcast ? [] : successors.FindAll(region => YearsOf(region).Any(one => one.First <= change.LastYear));

    // An office may send the past again on the new boundaries. The two sides then have the same sum in the last old year.
    private bool IsBackcast
    {
        get
        {
            var indicator = old.SelectMany(region => region.Series).Select(series => series.Indicator)
                .OrderBy(one => one != Indicators.Population).FirstOrDefault(Indicators.Population);
            var (before, after) = (Sum(old, indicator, change.LastYear), Sum(successors, indicator, change.LastYear));
            return successors.Count == change.Successors.Count && !successors.Intersect(old).Any()
                && Math.Abs(after - before) < Limits.RoundingOfTotals * before;
        }
    }

    public Handover ToHandover() => new(change, Continuing.ConvertAll(region => region.Key))
    {
        HasBegun = successors.Exists(region => YearsOf(region).Any(one => one.Last > change.LastYear)),
        IsBackcast = IsBackcast,
        Gain = successors.Count < change.Successors.Count
            ? double.NaN
            : Sum(successors, Indicators.Population, change.LastYear + 1) - Sum(Continuing, Indicators.Population, change.LastYear),
        IsAmongSiblings = old.Concat(successors).DistinctBy(region => region.ParentKey).Count() == 1,
    };

    /// <inheritdoc cref="NewGround.Contradiction"/>
    /// <param name="key">That of the successor whose count it is.</param>
    public Count? Contradiction(string key, Count count)
    {
        var before = old.Union(Continuing).Select(LastPeople).ToList();
        var whole = new Count(Indicators.Population, change.LastYear, before.Sum() ?? 0);
        if (before.Contains(null) || !JumpThresholds.IsLarge(whole, count))
        {
            return null;
        }

        // A part may be small. It is too small if the other parts do not make up the rest, or would hardly do so.
        var others = successors.FindAll(region => region.Key != key);
        var rest = others.Count + 1 < change.Successors.Count ? double.NaN : Sum(others, count.Indicator, count.Year);
        var all = count with { Value = count.Value + rest };
        var isTooSmall = double.IsNaN(rest)
            ? JumpThresholds.IsExtreme(whole, count)
            : all.Value < whole.Value
                && (JumpThresholds.IsLarge(whole, all)
                    || (JumpThresholds.IsModerate(whole, all) && JumpThresholds.IsExtreme(whole, count)));
        return count.Value > whole.Value || isTooSmall ? whole : null;
    }

    private static IEnumerable<(int First, int Last)> YearsOf(RegionRecord region) =>
        region.Series.Select(series => region.Counts.YearsOf(series.Indicator)).OfType<(int, int)>();

    /// <summary>It is no number if any of the regions lacks that count.</summary>
    private static double Sum(List<RegionRecord> regions, string indicator, int year) => regions.Sum(region =>
        Years.Totals(region.Counts.ToArray().Where(count => count.Year == year), indicator) is [var total] ? total.Value : double.NaN);

    // The region is judged by its own counts alone, so that no decision waits on another.
    private double? LastPeople(RegionRecord region)
    {
        var holds = HoldDetector.Detect(region.Counts, FamilyEvidence.None, isHolding: true).Holds;
        var used = Hold.Apply(holds, region.Counts.ToArray()).Where(count => count.Year <= change.LastYear);
        return Years.Totals(used, Indicators.Population) is [.., var last] ? last.Value : null;
    }
}
