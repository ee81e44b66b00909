using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>
/// Finds probable errors in one sequence of yearly counts of the same people, such as a whole region or one age group. It tells outliers
/// and temporary changes, which it holds, from level shifts, which it accepts.
/// </summary>
/// <param name="holds">The holds by cell. The detector adds what it finds.</param>
/// <param name="faults">The detector adds those that the counts share with their siblings'.</param>
internal sealed class JumpDetector(Dictionary<Count, Hold> holds, List<FamilyFault> faults, FamilyEvidence family)
{
    /// <summary>A run of up to this many years at another level is an error, if the old level then returns. It is a judgement.</summary>
    private const int MaxExcursionYears = 3;

    // The counts that are accepted so far, and those that have jumped and are pending until a later count agrees with them.
    private readonly List<CellReports> accepted = [];
    private readonly List<CellReports> pending = [];

    /// <summary>The index in the accepted counts at which each level shift starts.</summary>
    private readonly Stack<int> levelStarts = [];

    /// <summary>The people on the old ground, where they are among the accepted counts in place of a count of the region's own.</summary>
    private readonly HashSet<Count> inherited = [];

    /// <summary>The year of the latest level shift, if it is extreme and nobody has confirmed a count since.</summary>
    public int? UnexplainedYear =>
        levelStarts.TryPeek(out var start) && JumpThresholds.IsExtreme(accepted[start - 1].Count, accepted[start].Count)
        && !accepted[start..].Exists(cell => cell.IsConfirmed)
            ? accepted[start].Count.Year
            : null;

    /// <param name="sequence">The sequence of counts, earliest first.</param>
    public void Detect(List<CellReports> sequence)
    {
        sequence = CheckWithParent(CheckWithSiblings(CheckRevisions(sequence)));
        foreach (var cell in sequence)
        {
            if (!StartsNewGround(cell))
            {
                Classify(cell, isLast: ReferenceEquals(cell, sequence[^1]));
            }
        }

        HoldPending();
    }

    /// <summary>Clusters the counts into levels. Counts that agree share a level, even if other counts lie between them.</summary>
    private static List<List<CellReports>> Levels(List<CellReports> sequence)
    {
        var levels = new List<List<CellReports>>();
        foreach (var cell in sequence)
        {
            var level = levels.Where(one => !JumpThresholds.IsLarge(one[^1].Count, cell.Count)).MaxBy(one => one[^1].Count.Year);
            if (level is null)
            {
                levels.Add(level = []);
            }

            level.Add(cell);
        }

        return levels;
    }

    /// <summary>
    /// Holds the revisions that together form a new level. A history that is sent again in other units agrees with itself, so only the
    /// values that it revises can reveal the error.
    /// </summary>
    private List<CellReports> CheckRevisions(List<CellReports> sequence)
    {
        var suspects = Levels(sequence).Where(IsMadeByRevisions).SelectMany(level => level).Where(cell => cell.IsRevisedFar).ToHashSet();
        return [.. sequence.Select(cell => suspects.Contains(cell) ? HoldBack(cell, cell.Baseline) : cell).OfType<CellReports>()];
    }

    // A real correction is also far from the value that it revises. But it joins a level in which most counts are not such revisions, or
    // which already had a count before the corrected value was first reported. Or it agrees with the region's predecessors.
    private bool IsMadeByRevisions(List<CellReports> level)
    {
        var revised = level.FindAll(cell => cell.IsRevisedFar);
        return 2 * revised.Count > level.Count
            && !level.Exists(cell => cell.IsConfirmed || (!cell.IsRevisedFar && cell.BaselineAt < revised.Min(one => one.BaselineAt)))
            && !family.IsRight(revised[^1].Count, revised[^1].Baseline)
            && !(family.ChangeBetween(null, revised[0].Count) is { } change
                && change.Contradiction(revised[0].Count) is null && change.Contradiction(revised[0].Baseline) is not null);
    }

    /// <summary>Holds a count that shares a fault with its siblings', unless their next counts stay at the new levels.</summary>
    private List<CellReports> CheckWithSiblings(List<CellReports> sequence)
    {
        var (kept, sound) = (new List<CellReports>(), (Count?)null);
        foreach (var (i, cell) in sequence.Index())
        {
            if (sound is not { } reference || cell.IsConfirmed || family.ChangeBetween(reference, cell.Count) is not null
                || family.SharedFault(cell.Count, reference) is not { IsHeld: true } fault
                || (i + 1 < sequence.Count && IsSustained(cell.Count, sequence[i + 1].Count, reference)))
            {
                kept.Add(cell);
                sound = cell.Count;
                continue;
            }

            // A change of units is held for its size, which gives the more telling reason.
            faults.Add(fault);
            var used = fault.Kind == FamilyFaultKind.Scaled && JumpThresholds.IsLarge(reference, cell.Count)
                ? cell
                : Hold(cell, reference, $"its family's counts for {fault.Year} {fault.Words()}");
            kept.AddRange(used is null ? [] : [used]);
        }

        return kept;

        bool IsSustained(Count count, Count next, Count reference) =>
            family.SharedFault(next, reference) is { IsHeld: true } && family.SharedFault(next, count) is null;
    }

    /// <summary>Holds a moderate jump only if the next count does not sustain it and the parent's own count contradicts it.</summary>
    private List<CellReports> CheckWithParent(List<CellReports> sequence)
    {
        var kept = new List<CellReports>();
        foreach (var (i, cell) in sequence.Index())
        {
            var isWrong = kept is [.., { Count: var reference }] && !cell.IsConfirmed && cell.Count.Status != MeasurementStatus.Break
                && JumpThresholds.IsModerate(reference, cell.Count) && !JumpThresholds.IsLarge(reference, cell.Count)
                && (i + 1 == sequence.Count || !JumpThresholds.IsModerate(reference, sequence[i + 1].Count))
                && family.ChangeBetween(reference, cell.Count) is null && family.IsWrong(cell.Count, reference);
            if ((isWrong ? HoldBack(cell, kept[^1].Count, ", and the parent's own count has not moved with it") : cell) is { } used)
            {
                kept.Add(used);
            }
        }

        return kept;
    }

    /// <summary>
    /// Accepts the first count after a declared change of boundaries, whatever its level, if the people on the old ground allow it.
    /// Otherwise those people become what it is judged against.
    /// </summary>
    private bool StartsNewGround(CellReports cell)
    {
        var last = accepted.LastOrDefault()?.Count;
        if (family.ChangeBetween(last, cell.Count) is not { } change || (last is { } own && !JumpThresholds.IsLarge(own, cell.Count)))
        {
            return false;
        }

        if (change.Contradiction(cell.Count) is not { } old)
        {
            HoldPending();
            levelStarts.Clear();
            accepted.Add(cell);
            return true;
        }

        if (inherited.Add(old))
        {
            HoldPending();
            accepted.Add(new CellReports(old, old) { IsConfirmed = true });
        }

        return false;
    }

    /// <summary>Accepts the next count, starts a new level with it, or leaves it pending.</summary>
    private void Classify(CellReports cell, bool isLast)
    {
        if (accepted is not [.., { Count: var reference }])
        {
            accepted.Add(cell);
        }
        else if (pending is [.., var before] && SupportsJump(cell, before.Count, reference))
        {
            pending.RemoveAt(pending.Count - 1);
            StartLevel(before, cell);
        }
        else if (!JumpThresholds.IsLarge(reference, cell.Count) || EndsExcursion(cell))
        {
            HoldPending();
            accepted.Add(cell);
        }
        else if (IsDeclaredShift(cell, reference) || (isLast && family.IsRight(cell.Count, reference)))
        {
            StartLevel(cell);
        }
        else
        {
            pending.Add(cell);
        }
    }

    /// <summary>Whether a count supports the pending jump before it, and not the level that the jump left.</summary>
    private bool SupportsJump(CellReports cell, Count before, Count reference) =>
        !JumpThresholds.IsLarge(before, cell.Count) && JumpThresholds.IsNearer(cell.Count, before, reference)
        && (cell.IsConfirmed || !family.IsWrong(cell.Count, reference));

    // A confirmed count declares a level shift. So does a break, unless the jump is extreme: a file that is wrongly in thousands may have
    // its breaks marked like any other.
    private static bool IsDeclaredShift(CellReports cell, Count reference) =>
        cell.IsConfirmed || (cell.Count.Status == MeasurementStatus.Break && !JumpThresholds.IsExtreme(reference, cell.Count));

    private void StartLevel(params List<CellReports> level)
    {
        HoldPending();

        // The first count has no earlier one to be compared with, so it is held if the next two agree on another level.
        if (accepted is [{ IsConfirmed: false } first] && level is [var second, _] && !IsDeclaredShift(second, first.Count))
        {
            HoldBack(first, second.Count);
            accepted.Clear();
        }

        if (accepted.Count > 0)
        {
            levelStarts.Push(accepted.Count);
        }

        accepted.AddRange(level);
    }

    /// <summary>
    /// If this count returns to the level before the latest shift, moves the counts since that shift back to the pending ones, for the
    /// caller to hold.
    /// </summary>
    private bool EndsExcursion(CellReports cell)
    {
        if (!levelStarts.TryPeek(out var start) || accepted.Count - start > Math.Min(MaxExcursionYears, start))
        {
            return false;
        }

        var (reference, excursion) = (accepted[start - 1].Count, accepted[start..]);
        if (JumpThresholds.IsLarge(reference, cell.Count) || excursion.Exists(one => IsDeclaredShift(one, reference)))
        {
            return false;
        }

        pending.AddRange(excursion);
        accepted.RemoveRange(levelStarts.Pop(), excursion.Count);
        return true;
    }

    private void HoldPending()
    {
        pending.ForEach(cell => HoldBack(cell, accepted[^1].Count));
        pending.Clear();
    }

    /// <summary>Holds a count because it is far from <paramref name="reference"/>.</summary>
    /// <returns>The cell with the earlier value that is used in its place, if there is one.</returns>
    private CellReports? HoldBack(CellReports cell, Count reference, string reasonSuffix = "")
    {
        // The reader may have no right to a predecessor's figure.
        var other = inherited.Contains(reference) ? $"the people who were counted within the old boundaries in {reference.Year}"
            : $"the {UserText.Number(reference.Value)} {(reference.Year == cell.Count.Year ? "that it revises" : $"of {reference.Year}")}";
        return Hold(cell, reference, $"it is far from {other}{reasonSuffix}");
    }

    private CellReports? Hold(CellReports cell, Count reference, string reason)
    {
        var kept = cell.FallBack(reference);
        holds[cell.Sent.Cell] = new Hold(cell.Sent, kept?.Count, holds.GetValueOrDefault(cell.Sent.Cell)?.Reason ?? reason);
        return kept;
    }
}
