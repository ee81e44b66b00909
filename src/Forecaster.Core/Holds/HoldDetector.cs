using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// Decides which of a region's counts are held. That follows from the reports and from what the family says, and never from
/// the order in which they came. Only people are judged by their size, since an outbreak is news.
/// </summary>
internal static class HoldDetector
{
    private const string Disputed = "its source seems to use the region's code for another place";

    /// <summary>A quick look, which clears nearly every region. It needs only the new counts and the year before them.</summary>
    /// <param name="unloaded">The people in the last year before those that are loaded, if they are known.</param>
    public static bool NeedsFullCheck(RegionCounts counts, Count? unloaded)
    {
        var (hasGroups, previous) = (false, unloaded);
        foreach (var count in counts.ToArray())
        {
            if (!IsPeople(count))
            {
                continue;
            }

            if (!count.IsGroup && previous is { } before && JumpThresholds.IsModerate(before, count))
            {
                return true;
            }

            (hasGroups, previous) = (hasGroups || count.IsGroup, count.IsGroup ? previous : count);
        }

        return counts.HasDisputed
            || (counts.HasRivals && counts.ToArray().Where(IsPeople).Any(count => HasWideRival(counts, count)))
            || (hasGroups && GroupsLeap(counts))
            || (!counts.IsWhole && (hasGroups || unloaded is null) && StartsLine(counts));
    }

    /// <param name="counts">The whole record.</param>
    /// <param name="isHolding">False to hold nothing, and only say that something is suspect.</param>
    public static HoldDecision Detect(RegionCounts counts, FamilyEvidence family, bool isHolding)
    {
        var (holds, people) = (new Dictionary<Count, Hold>(), new List<CellReports>());
        foreach (var standing in counts.Current)
        {
            var cell = CellReports.Of(standing, counts.RivalsOf(standing.Count));
            if (standing.Report.Trust == Trust.Disputed && cell?.Count != standing.Count)
            {
                holds[standing.Count.Cell] = new Hold(standing.Count, cell?.Count, Disputed);
            }

            people.AddRange(cell is not null && IsPeople(cell.Count) ? [cell] : []);
        }

        int? suspectYear = null;
        foreach (var line in people.GroupBy(cell => (cell.Count.Sex, cell.Count.Age)))
        {
            var review = new JumpDetector(holds, line.First().Count.IsGroup ? FamilyEvidence.None : family);
            review.Review([.. line]);
            suspectYear ??= line.First().Count.IsGroup ? null : review.UnexplainedYear;
        }

        suspectYear ??= people.Exists(cell => cell.Count.IsGroup) ? ReviewSums(people, holds, family) : null;
        List<Hold> found = [.. holds.Values.OrderBy(hold => hold.Sent, Count.CellOrder)];
        return isHolding ? new(found, suspectYear) : new([], found.FindLast(hold => IsPeople(hold.Sent))?.Sent.Year ?? suspectYear);
    }

    private static bool IsPeople(Count count) => count.Indicator == Indicators.Population && !count.IsWithdrawn;

    private static bool HasWideRival(RegionCounts counts, Count count) =>
        counts.RivalsOf(count).Any(rival => !rival.Count.IsWithdrawn && JumpThresholds.IsLarge(rival.Count, count));

    private static bool GroupsLeap(RegionCounts counts)
    {
        var totals = Years.Totals(counts.ToArray(), Indicators.Population);
        return totals.Zip(totals.Skip(1)).Any(pair => JumpThresholds.IsModerate(pair.First, pair.Second))
            || counts.ToArray().Where(IsPeople).GroupBy(count => (count.Sex, count.Age))
                .Any(line => line.Zip(line.Skip(1)).Any(pair => JumpThresholds.IsLarge(pair.First, pair.Second)));
    }

    /// <summary>Whether a new count has nothing before it among those that are loaded, so that only the history can clear it.</summary>
    private static bool StartsLine(RegionCounts counts) =>
        counts.Current.Where(one => IsPeople(one.Count)).DistinctBy(one => (one.Count.Sex, one.Count.Age))
            .Any(counts.IsNew);

    /// <summary>Groups that are too small to judge, or are drawn anew, may still add up to a slip. Their whole year is held.</summary>
    /// <returns>The sums' <see cref="JumpDetector.UnexplainedYear"/>.</returns>
    private static int? ReviewSums(List<CellReports> people, Dictionary<Count, Hold> holds, FamilyEvidence family)
    {
        var (byYear, heldSums) = (people.ToLookup(cell => cell.Count.Year), new Dictionary<Count, Hold>());
        var used = people.Select(cell => holds.TryGetValue(cell.Sent.Cell, out var hold) ? hold.Kept : cell.Count).OfType<Count>();
        var review = new JumpDetector(heldSums, family);
        review.Review(Years.Totals(used, Indicators.Population).ConvertAll(sum =>
            new CellReports(sum, sum) { IsConfirmed = byYear[sum.Year].Any(cell => cell.IsConfirmed) }));
        foreach (var (sum, _, reason) in heldSums.Values)
        {
            foreach (var cell in byYear[sum.Year])
            {
                holds[cell.Sent.Cell] = new Hold(cell.Sent, null, $"the year's groups sum to {UserText.Number(sum.Value)}, and {reason}");
            }
        }

        return review.UnexplainedYear;
    }
}
