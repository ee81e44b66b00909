using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// Decides which of a region's counts are held, which means kept out of the forecast as probable errors. The decision depends on the
/// reports and on the family's counts, and never on the order of arrival. Only population is held for its size, since a jump in cases may
/// be a real outbreak.
/// </summary>
internal static class HoldDetector
{
    private const string Disputed = "its source seems to use the region's code for another place";

    /// <summary>
    /// A cheap screening test that clears nearly every region. It needs only the new counts and the year before them. If it returns true,
    /// the caller must load the region's whole record and call <see cref="Detect"/>.
    /// </summary>
    /// <param name="unloaded">The population in the last year before the loaded counts, if it is known.</param>
    public static bool NeedsFullCheck(RegionCounts counts, Count? unloaded)
    {
        // Most regions of a large file are one plain series that moves little, which is seen from its values alone.
        if (counts is { IsWhole: true, HasDisputed: false, HasRivals: false } && unloaded is null
            && counts.PackedTotals is [_, ..] values && JumpThresholds.AreSteady(values))
        {
            return false;
        }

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
            || (counts.HasRivals && counts.ToArray().Where(IsPeople).Any(count => HasDistantRival(counts, count)))
            || (hasGroups && GroupsJump(counts))
            || (!counts.IsWhole && (hasGroups || unloaded is null) && StartsNewGroup(counts));
    }

    /// <summary>Finds the counts to hold: those from a disputed source, and the population counts that jump without explanation.</summary>
    /// <param name="counts">The region's whole record.</param>
    /// <param name="isHolding">False to hold nothing, and only report the year that is suspect.</param>
    public static HoldDecision Detect(RegionCounts counts, FamilyEvidence family, bool isHolding)
    {
        var (holds, people) = (new Dictionary<Count, Hold>(), new List<CellReports>());
        foreach (var current in counts.Current)
        {
            var cell = CellReports.Of(current, counts.RivalsOf(current.Count));
            if (current.Report.Trust == Trust.Disputed && cell?.Count != current.Count)
            {
                holds[current.Count.Cell] = new Hold(current.Count, cell?.Count, Disputed);
            }

            people.AddRange(cell is not null && IsPeople(cell.Count) ? [cell] : []);
        }

        var (suspectYear, faults) = ((int?)null, new List<FamilyFault>());
        foreach (var sequence in people.GroupBy(cell => (cell.Count.Sex, cell.Count.Age)))
        {
            var detector = new JumpDetector(holds, faults, sequence.First().Count.IsGroup ? family.ForGroups : family);
            detector.Detect([.. sequence]);
            suspectYear ??= sequence.First().Count.IsGroup ? null : detector.UnexplainedYear;
        }

        suspectYear ??= people.Exists(cell => cell.Count.IsGroup) ? CheckSums(people, holds, faults, family) : null;
        List<Hold> found = [.. holds.Values.OrderBy(hold => hold.Sent, Count.CellOrder)];
        suspectYear = isHolding ? suspectYear : found.FindLast(hold => IsPeople(hold.Sent))?.Sent.Year ?? suspectYear;
        return new(isHolding ? found : [], suspectYear) { Faults = [.. faults.Distinct()] };
    }

    private static bool IsPeople(Count count) => count.Indicator == Indicators.Population && !count.IsWithdrawn;

    private static bool HasDistantRival(RegionCounts counts, Count count) =>
        counts.RivalsOf(count).Any(rival => !rival.Count.IsWithdrawn && JumpThresholds.IsLarge(rival.Count, count));

    private static bool GroupsJump(RegionCounts counts)
    {
        var totals = Years.Totals(counts.ToArray(), Indicators.Population);
        return totals.Zip(totals.Skip(1)).Any(pair => JumpThresholds.IsModerate(pair.First, pair.Second))
            || counts.ToArray().Where(IsPeople).GroupBy(count => (count.Sex, count.Age))
                .Any(sequence => sequence.Zip(sequence.Skip(1)).Any(pair => JumpThresholds.IsLarge(pair.First, pair.Second)));
    }

    /// <summary>
    /// Whether a new count is the first of its sex and age among the loaded counts. Only the stored history can then clear it.
    /// </summary>
    private static bool StartsNewGroup(RegionCounts counts) =>
        counts.Current.Where(one => IsPeople(one.Count)).DistinctBy(one => (one.Count.Sex, one.Count.Age))
            .Any(counts.IsNew);

    /// <summary>
    /// Checks the yearly sums of the groups. Groups that are too small to judge, or whose age limits have changed, may still add up to a
    /// wrong total. All of that year's counts are then held.
    /// </summary>
    /// <returns>The sums' <see cref="JumpDetector.UnexplainedYear"/>.</returns>
    private static int? CheckSums(List<CellReports> people, Dictionary<Count, Hold> holds, List<FamilyFault> faults, FamilyEvidence family)
    {
        var (byYear, heldSums) = (people.ToLookup(cell => cell.Count.Year), new Dictionary<Count, Hold>());
        var used = people.Select(cell => holds.TryGetValue(cell.Sent.Cell, out var hold) ? hold.Kept : cell.Count).OfType<Count>();
        var detector = new JumpDetector(heldSums, faults, family);
        detector.Detect(Years.Totals(used, Indicators.Population).ConvertAll(sum =>
            new CellReports(sum, sum) { IsConfirmed = byYear[sum.Year].Any(cell => cell.IsConfirmed) }));
        foreach (var (sum, _, reason) in heldSums.Values)
        {
            foreach (var cell in byYear[sum.Year])
            {
                holds[cell.Sent.Cell] = new Hold(cell.Sent, null, $"the year's groups sum to {UserText.Number(sum.Value)}, and {reason}");
            }
        }

        return detector.UnexplainedYear;
    }
}
