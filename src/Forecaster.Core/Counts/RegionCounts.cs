using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>A region's counts, and the rule for which of two values stands.</summary>
/// <param name="version">The version that the region will have once these changes are saved.</param>
internal sealed class RegionCounts(int version)
{
    private static readonly Comparer<CountReport> ByCell = Comparer<CountReport>.Create((a, b) => Count.CompareCells(a.Count, b.Count));

    private List<CountReport>? superseded;
    private List<CountReport>? unpacked = [];
    private PackedCounts? packed;

    /// <summary>A withdrawn count stays here, so that an older report cannot bring its value back.</summary>
    public IReadOnlyList<CountReport> Current => Unpacked;

    /// <summary>Values that have lost their place since the counts were loaded.</summary>
    public IReadOnlyList<CountReport> Superseded => superseded ?? (IReadOnlyList<CountReport>)[];

    /// <summary>The <see cref="Current"/> counts alone.</summary>
    public IEnumerable<Count> Counts => unpacked?.Select(reported => reported.Count) ?? packed!.Counts();

    private List<CountReport> Unpacked => unpacked ??= packed!.Unpack();

    /// <summary>Whether it has become the current value since the counts were loaded.</summary>
    public bool IsNew(CountReport reported) => reported.Since == version;

    public void MakeRoom(int more) => unpacked?.EnsureCapacity(unpacked.Count + more);

    /// <summary>Keeps the counts in less memory, if it can, until they are next used.</summary>
    public void Pack() => unpacked = (packed ??= PackedCounts.TryPack(Unpacked)) is null ? unpacked : null;

    public void Restore(CountReport stored)
    {
        var current = ToChange();
        current.Insert(~Find(current, stored), stored);
    }

    /// <param name="confirms">Whether a value equal to the current one makes that one as recent as this report.</param>
    public CountOutcome Record(in Count count, Report report, bool confirms)
    {
        var offered = new CountReport(count, report, version) { Unsaved = Unsaved.Insert };
        var current = ToChange();
        var place = Find(current, offered);
        if (place >= 0)
        {
            return Contest(current, place, offered, confirms);
        }

        current.Insert(~place, offered);
        return count.IsWithdrawn ? CountOutcome.Unchanged : CountOutcome.Added;
    }

    private CountOutcome Contest(List<CountReport> current, int place, CountReport offered, bool confirms)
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
    private static (DateTime, int, double, double) Rank(CountReport reported)
    {
        var firmness = reported.Count.Status switch
        {
            MeasurementStatus.Withdrawn => 4,
            MeasurementStatus.Break => 3,
            MeasurementStatus.Final => 2,
            MeasurementStatus.Provisional => 1,
            _ => 0,
        };
        return (reported.Report.At, firmness, reported.Count.Value, -reported.Count.StandardError);
    }

    // Counts mostly come in order, so the end is tried first.
    private static int Find(List<CountReport> current, in CountReport reported) =>
        current.Count == 0 || Count.CompareCells(current[^1].Count, reported.Count) < 0
            ? ~current.Count
            : current.BinarySearch(reported, ByCell);

    private List<CountReport> ToChange()
    {
        var current = Unpacked;
        packed = null;
        return current;
    }
}
