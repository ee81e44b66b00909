using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Holds;

/// <summary>Finds the slips in a line: the counts of the same people, such as a whole region or one age group, year after year.</summary>
/// <param name="holds">By cell. It takes what is found.</param>
internal sealed class JumpDetector(Dictionary<Count, Hold> holds, FamilyEvidence family)
{
    /// <summary>So many years at another level are slips, if the old level then comes back.</summary>
    private const int LongestExcursion = 3;

    private readonly List<CellReports> taken = [];
    private readonly List<CellReports> waiting = [];

    /// <summary>Where each new level starts among the counts that are taken.</summary>
    private readonly Stack<int> levelStarts = [];

    /// <summary>The year since which the line has been a vast leap from its past, with nobody's word for it.</summary>
    public int? UnexplainedYear =>
        levelStarts.TryPeek(out var start) && JumpThresholds.IsExtreme(taken[start - 1].Count, taken[start].Count)
        && !taken[start..].Exists(cell => cell.IsConfirmed)
            ? taken[start].Count.Year
            : null;

    /// <param name="line">Earliest first.</param>
    public void Review(List<CellReports> line)
    {
        line = CheckWithParent(CheckRevisions(line));
        foreach (var cell in line)
        {
            Follow(cell, isLast: ReferenceEquals(cell, line[^1]));
        }

        HoldWaiting();
    }

    /// <summary>Groups the counts that agree with each other, though others may lie between them.</summary>
    private static List<List<CellReports>> Levels(List<CellReports> line)
    {
        var levels = new List<List<CellReports>>();
        foreach (var cell in line)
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

    /// <summary>A history that is sent again in other units agrees with itself, so only what it revises can show the slip.</summary>
    private List<CellReports> CheckRevisions(List<CellReports> line)
    {
        var suspects = Levels(line).Where(IsMadeByRevisions).SelectMany(level => level).Where(cell => cell.HasMoved).ToHashSet();
        return [.. line.Select(cell => suspects.Contains(cell) ? HoldBack(cell, cell.Baseline) : cell).OfType<CellReports>()];
    }

    // A correction also leaps from what it revises, but it joins a level that has most of the counts, or had one before the slip.
    private bool IsMadeByRevisions(List<CellReports> level)
    {
        var moved = level.FindAll(cell => cell.HasMoved);
        return 2 * moved.Count > level.Count
            && !level.Exists(cell => cell.IsConfirmed || (!cell.HasMoved && cell.BaselineAt < moved.Min(one => one.BaselineAt)))
            && !family.IsRight(moved[^1].Count, moved[^1].Baseline);
    }

    /// <summary>A mild leap that no later count agrees with is held only on the word of the parent's own count.</summary>
    private List<CellReports> CheckWithParent(List<CellReports> line)
    {
        var kept = new List<CellReports>();
        foreach (var (i, cell) in line.Index())
        {
            var isWrong = kept is [.., { Count: var usual }] && !cell.IsConfirmed && cell.Count.Status != MeasurementStatus.Break
                && JumpThresholds.IsModerate(usual, cell.Count) && !JumpThresholds.IsLarge(usual, cell.Count)
                && (i + 1 == line.Count || !JumpThresholds.IsModerate(usual, line[i + 1].Count))
                && family.IsWrong(cell.Count, usual);
            if ((isWrong ? HoldBack(cell, kept[^1].Count, ", and the parent's own count has not moved with it") : cell) is { } used)
            {
                kept.Add(used);
            }
        }

        return kept;
    }

    private void Follow(CellReports cell, bool isLast)
    {
        if (taken is not [.., { Count: var usual }])
        {
            taken.Add(cell);
        }
        else if (waiting is [.., var before] && Agrees(cell, before.Count, usual))
        {
            waiting.RemoveAt(waiting.Count - 1);
            StartLevel(before, cell);
        }
        else if (!JumpThresholds.IsLarge(usual, cell.Count) || EndsExcursion(cell))
        {
            HoldWaiting();
            taken.Add(cell);
        }
        else if (IsDeclared(cell, usual) || (isLast && family.IsRight(cell.Count, usual)))
        {
            StartLevel(cell);
        }
        else
        {
            waiting.Add(cell);
        }
    }

    private bool Agrees(CellReports cell, Count before, Count usual) =>
        !JumpThresholds.IsLarge(before, cell.Count) && JumpThresholds.IsNearer(cell.Count, before, usual)
        && (cell.IsConfirmed || !family.IsWrong(cell.Count, usual));

    // A file in thousands may have its breaks marked like any other.
    private static bool IsDeclared(CellReports cell, Count usual) =>
        cell.IsConfirmed || (cell.Count.Status == MeasurementStatus.Break && !JumpThresholds.IsExtreme(usual, cell.Count));

    private void StartLevel(params List<CellReports> level)
    {
        HoldWaiting();

        // A first count has nothing before it, so it is judged by the two that follow.
        if (taken is [{ IsConfirmed: false } first] && level is [var second, _] && !IsDeclared(second, first.Count))
        {
            HoldBack(first, second.Count);
            taken.Clear();
        }

        if (taken.Count > 0)
        {
            levelStarts.Push(taken.Count);
        }

        taken.AddRange(level);
    }

    /// <summary>Holds the last few counts, if this one goes back to the level that they left.</summary>
    private bool EndsExcursion(CellReports cell)
    {
        if (!levelStarts.TryPeek(out var start) || taken.Count - start > Math.Min(LongestExcursion, start))
        {
            return false;
        }

        var (usual, excursion) = (taken[start - 1].Count, taken[start..]);
        if (JumpThresholds.IsLarge(usual, cell.Count) || excursion.Exists(one => IsDeclared(one, usual)))
        {
            return false;
        }

        waiting.AddRange(excursion);
        taken.RemoveRange(levelStarts.Pop(), excursion.Count);
        return true;
    }

    private void HoldWaiting()
    {
        waiting.ForEach(cell => HoldBack(cell, taken[^1].Count));
        waiting.Clear();
    }

    /// <returns>The cell with the earlier value that is used in its place, if there is one.</returns>
    private CellReports? HoldBack(CellReports cell, Count usual, string more = "")
    {
        var other = usual.Year == cell.Count.Year ? "that it revises" : $"of {usual.Year}";
        var reason = holds.GetValueOrDefault(cell.Sent.Cell)?.Reason ?? $"it is far from the {UserText.Number(usual.Value)} {other}{more}";
        var kept = cell.Before(usual);
        holds[cell.Sent.Cell] = new Hold(cell.Sent, kept?.Count, reason);
        return kept;
    }
}
