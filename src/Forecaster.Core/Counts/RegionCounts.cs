using System.Runtime.InteropServices;

namespace Forecaster.Core.Counts;

/// <summary>
/// A region's counts. Each cell (an indicator, year, sex and age) has one current count, and may have rivals: values that were revised or
/// outranked.
/// </summary>
/// <param name="version">The version that the region will have once these changes are saved.</param>
internal sealed class RegionCounts(int version)
{
    private static readonly Comparer<CountReport> ByCell = Comparer<CountReport>.Create((a, b) => Count.CompareCells(a.Count, b.Count));

    private Dictionary<Count, List<CountReport>>? rivals;
    private List<CountReport>? superseded;
    private List<CountReport>? unpacked = [];
    private PackedCounts? packed;
    private bool hasConfirmed;

    /// <summary>
    /// The current count of each cell, in cell order. A withdrawn count stays here, so that an older report cannot bring its value back.
    /// </summary>
    public IReadOnlyList<CountReport> Current => Unpacked;

    /// <summary>The rivals that are new since the counts were loaded.</summary>
    public IReadOnlyList<CountReport> Superseded => superseded ?? (IReadOnlyList<CountReport>)[];

    /// <summary>The first year that was loaded from the store. Zero means that every year was loaded, with the rivals.</summary>
    public int LoadedFrom { get; set; }

    public bool IsWhole => LoadedFrom == 0;

    public bool HasRivals => rivals is not null;

    public IEnumerable<CountReport> Rivals => rivals?.Values.SelectMany(cell => cell) ?? [];

    public bool HasDisputed { get; private set; }

    /// <summary>The values year by year, where the counts are one packed series of the whole region. Otherwise it is empty.</summary>
    public ReadOnlySpan<double> PackedTotals => packed is { IsOfGroup: false } series ? series.Values : [];

    private List<CountReport> Unpacked => unpacked ??= packed!.Value.Unpack();

    /// <summary>Whether it has become the current value since the counts were loaded.</summary>
    public bool IsNew(CountReport reported) => reported.Since == version;

    public IReadOnlyList<CountReport> RivalsOf(Count count) => rivals?.GetValueOrDefault(count.Cell) ?? (IReadOnlyList<CountReport>)[];

    /// <summary>The first and last of the loaded years that have a count of the indicator.</summary>
    public (int First, int Last)? YearsOf(string indicator)
    {
        if (packed is not null)
        {
            return packed.Value.YearsOf(indicator);
        }

        var first = Unpacked.FindIndex(IsCounted);
        return first < 0 ? null : (Unpacked[first].Count.Year, Unpacked.FindLast(IsCounted).Count.Year);

        bool IsCounted(CountReport one) => one.Count.Indicator == indicator && !one.Count.IsWithdrawn;
    }

    /// <summary>The current report for the count's cell, or null if there is none.</summary>
    public CountReport? Standing(Count count) => Find(Unpacked, count) is >= 0 and var place ? Unpacked[place] : null;

    /// <summary>Whether somebody has vouched for this value, in any report of it.</summary>
    public bool IsConfirmed(CountReport reported) => reported.Report.Trust == Trust.Confirmed
        || RivalsOf(reported.Count).Any(rival => rival.Report.Trust == Trust.Confirmed && rival.Count.Value == reported.Count.Value);

    /// <summary>Whether somebody has vouched for any of a year's current counts.</summary>
    public bool IsConfirmed(string indicator, int year) =>
        hasConfirmed && Unpacked.Exists(one => one.Count.Year == year && one.Count.Indicator == indicator && IsConfirmed(one));

    public void MakeRoom(int more) => unpacked?.EnsureCapacity(unpacked.Count + more);

    /// <summary>Keeps the counts in less memory, if it can, until they are next used.</summary>
    public void Pack()
    {
        if (packed is null && unpacked is [var first, _, ..] && unpacked.TrueForAll(one =>
            ReferenceEquals(one.Report, first.Report) && (one.Since, one.Unsaved) == (first.Since, first.Unsaved)))
        {
            packed = PackedCounts.TryPack(first, ToArray());
        }

        unpacked = packed is null ? unpacked : null;
    }

    /// <summary>
    /// A fast path for a new series. If the region has exactly one count, this adds that series' later years under the same report,
    /// directly in packed form.
    /// </summary>
    /// <param name="counts">The count that the region already has, followed by the later ones.</param>
    public bool TryContinue(ReadOnlySpan<Count> counts)
    {
        if (unpacked is not [var only] || PackedCounts.TryPack(only, counts) is not { } all)
        {
            return false;
        }

        (packed, unpacked) = (all, null);
        return true;
    }

    /// <summary>The <see cref="Current"/> counts alone.</summary>
    public Count[] ToArray()
    {
        if (packed is not null)
        {
            return packed.Value.Counts();
        }

        var counts = new Count[unpacked!.Count];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = unpacked[i].Count;
        }

        return counts;
    }

    public void Restore(CountReport stored)
    {
        var current = Writable();
        current.Insert(~Find(current, stored.Count), stored);
        Note(stored.Report);
    }

    public void RestoreRival(CountReport stored)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(rivals ??= [], stored.Count.Cell, out _) ??= []).Add(stored);
        hasConfirmed |= stored.Report.Trust == Trust.Confirmed;
    }

    /// <summary>Records a reported count, which becomes current, goes among the rivals, or repeats the current value.</summary>
    /// <param name="renews">Whether a repeat of the current value moves that value's report time forward to this report's.</param>
    public CountOutcome Record(in Count count, Report report, bool renews)
    {
        var offered = new CountReport(count, report, version) { Unsaved = Unsaved.Insert };
        var current = Writable();
        var place = Find(current, count);
        Note(report);
        if (place >= 0)
        {
            return TryMergeRepeat(ref CollectionsMarshal.AsSpan(current)[place], offered, renews)
                ? CountOutcome.Unchanged
                : ResolveConflict(ref CollectionsMarshal.AsSpan(current)[place], offered);
        }

        current.Insert(~place, offered);
        return count.IsWithdrawn ? CountOutcome.Unchanged : CountOutcome.Added;
    }

    /// <summary>Marks a count as confirmed, if it is the current one for its cell.</summary>
    public void Confirm(Count count)
    {
        var current = Writable();
        if (Find(current, count) is >= 0 and var place && current[place] is var standing && standing.Count == count)
        {
            current[place] = Changed(standing, standing.Report with { Trust = Trust.Confirmed });
            hasConfirmed = true;
        }
    }

    /// <summary>
    /// For a record that was rebuilt from its submissions: each count that was already current in <paramref name="earlier"/> keeps the
    /// version at which it became so, and only what differs is left to be saved.
    /// </summary>
    /// <returns>The earlier counts that are no longer current.</returns>
    public List<CountReport> TakeOver(RegionCounts earlier)
    {
        var (current, displaced) = (Writable(), new List<CountReport>());
        foreach (var before in earlier.Current)
        {
            var place = Find(current, before.Count);
            var isSame = place >= 0 && current[place].Count == before.Count;
            if (place >= 0)
            {
                current[place] = current[place] with
                {
                    Since = isSame ? before.Since : current[place].Since,
                    Unsaved = isSame && current[place].Report == before.Report ? Unsaved.Nothing : Unsaved.Update,
                };
            }

            displaced.AddRange(isSame ? [] : [before]);
        }

        return displaced;
    }

    private static CountReport Changed(CountReport standing, Report report) =>
        standing with { Report = report, Unsaved = standing.Unsaved == Unsaved.Insert ? Unsaved.Insert : Unsaved.Update };

    // Counts mostly come in order, so the end is tried first.
    private static int Find(List<CountReport> current, in Count count) =>
        current.Count == 0 || Count.CompareCells(current[^1].Count, count) < 0
            ? ~current.Count
            : current.BinarySearch(new CountReport(count, null!, 0), ByCell);

    /// <summary>Merges a repeat of the current value into the current report, unless the two reports would rank differently.</summary>
    private static bool TryMergeRepeat(ref CountReport standing, CountReport offered, bool renews)
    {
        var (was, now) = (standing.Report, offered.Report);
        if (standing.Count != offered.Count || (was.Trust == Trust.Disputed) != (now.Trust == Trust.Disputed))
        {
            return false;
        }

        if (renews && (now.At < was.FirstAt || Ranking.IsUndatedProvisional(standing) != Ranking.IsUndatedProvisional(offered)))
        {
            return false;
        }

        // The repeat's later time is kept. Otherwise a different value, reported between the two and delivered after both, would win.
        var (at, trust) = (renews && now.At > was.At ? now.At : was.At, now.Trust == Trust.Confirmed ? now.Trust : was.Trust);
        standing = (at, trust) == (was.At, was.Trust) ? standing : Changed(standing, was with { At = at, Trust = trust });
        return true;
    }

    /// <summary>Ranks a new report against the cell's current one and its rivals, and makes the best of them current.</summary>
    private CountOutcome ResolveConflict(ref CountReport standing, CountReport offered)
    {
        var (before, best) = (standing, Ranking.Best([standing, offered, .. RivalsOf(offered.Count)]));
        if (best != offered)
        {
            Supersede(offered);
        }

        if (best != before)
        {
            Supersede(before);
            standing = Changed(before, best.Report) with { Count = best.Count, Since = version };
        }

        return best.Count != before.Count ? CountOutcome.Revised
            : offered.Count == before.Count ? CountOutcome.Unchanged
            : CountOutcome.Outranked;
    }

    private void Note(Report report)
    {
        HasDisputed |= report.Trust == Trust.Disputed;
        hasConfirmed |= report.Trust == Trust.Confirmed;
    }

    private void Supersede(CountReport loser)
    {
        (superseded ??= []).Add(loser);
        RestoreRival(loser);
    }

    /// <summary>The current counts as a list that may be changed. The packed copy is dropped, since it would go stale.</summary>
    private List<CountReport> Writable()
    {
        var current = Unpacked;
        packed = null;
        return current;
    }
}
