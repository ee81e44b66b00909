using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Ledger;

/// <summary>A region's counts, and the rule for which of two values stands.</summary>
/// <param name="version">The version that the region will have once these changes are saved.</param>
internal sealed class CountBook(int version)
{
    private static readonly Comparer<RecordedCount> ByCell = Comparer<RecordedCount>.Create((a, b) => Count.CompareCells(a.Count, b.Count));

    private List<RecordedCount>? superseded;
    private List<RecordedCount>? unpacked = [];
    private PackedCounts? packed;

    /// <summary>A withdrawn count stays here, so that an older report cannot bring its value back.</summary>
    public IReadOnlyList<RecordedCount> Current => Unpacked;

    /// <summary>Values that have lost their place since the book was loaded.</summary>
    public IReadOnlyList<RecordedCount> Superseded => superseded ?? (IReadOnlyList<RecordedCount>)[];

    /// <summary>The <see cref="Current"/> counts alone.</summary>
    public IEnumerable<Count> Counts => unpacked?.Select(recorded => recorded.Count) ?? packed!.Counts();

    private List<RecordedCount> Unpacked => unpacked ??= packed!.Unpack();

    /// <summary>Whether it has become the current value since the book was loaded.</summary>
    public bool IsNew(RecordedCount recorded) => recorded.Since == version;

    public void MakeRoom(int more) => unpacked?.EnsureCapacity(unpacked.Count + more);

    /// <summary>Keeps the counts in less memory, if it can, until they are next used.</summary>
    public void Pack() => unpacked = (packed ??= PackedCounts.TryPack(Unpacked)) is null ? unpacked : null;

    public void Restore(RecordedCount stored)
    {
        var current = ToChange();
        current.Insert(~Find(current, stored), stored);
    }

    /// <param name="confirms">Whether a value equal to the current one makes that one as recent as this report.</param>
    public CountOutcome Record(in Count count, Report report, bool confirms)
    {
        var offered = new RecordedCount(count, report, version) { Unsaved = Unsaved.Insert };
        var current = ToChange();
        var place = Find(current, offered);
        if (place >= 0)
        {
            return Contest(current, place, offered, confirms);
        }

        current.Insert(~place, offered);
        return count.IsWithdrawn ? CountOutcome.Unchanged : CountOutcome.Added;
    }

    private CountOutcome Contest(List<RecordedCount> current, int place, RecordedCount offered, bool confirms)
    {
        var held = current[place];
        var unsaved = held.Unsaved == Unsaved.Insert ? Unsaved.Insert : Unsaved.Update;
        if (held.Count == offered.Count)
        {
            // Or else a different value, reported between the two and delivered after both, would win.
            if (confirms && offered.Report.At > held.Report.At)
            {
                current[place] = held with { Report = held.Report with { At = offered.Report.At }, Unsaved = unsaved };
            }

            return CountOutcome.Unchanged;
        }

        if (Rank(offered).CompareTo(Rank(held)) < 0)
        {
            (superseded ??= []).Add(offered);
            return CountOutcome.Outranked;
        }

        (superseded ??= []).Add(held);
        current[place] = offered with { Unsaved = unsaved };
        return CountOutcome.Revised;
    }

    // The later report wins. A tie is settled by the counts themselves, so that the order of arrival never matters:
    // a withdrawal first, then the firmer status, the larger value and the smaller error.
    private static (DateTime, int, double, double) Rank(RecordedCount recorded)
    {
        var firmness = recorded.Count.Status switch
        {
            MeasurementStatus.Withdrawn => 4,
            MeasurementStatus.Break => 3,
            MeasurementStatus.Final => 2,
            MeasurementStatus.Provisional => 1,
            _ => 0,
        };
        return (recorded.Report.At, firmness, recorded.Count.Value, -recorded.Count.StandardError);
    }

    // Counts mostly come in order, so the end is tried first.
    private static int Find(List<RecordedCount> current, in RecordedCount recorded) =>
        current.Count == 0 || Count.CompareCells(current[^1].Count, recorded.Count) < 0
            ? ~current.Count
            : current.BinarySearch(recorded, ByCell);

    private List<RecordedCount> ToChange()
    {
        var current = Unpacked;
        packed = null;
        return current;
    }
}
