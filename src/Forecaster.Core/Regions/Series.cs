using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>The first and last years in which a series has counts, whether or not they are held.</summary>
/// <param name="Flagged">That of the last count that is used, if it was far from its forecast and nobody has confirmed it.</param>
/// <param name="LastValue">The last count that is used, if it is of the whole region and has no standard error.</param>
/// <param name="LastTotal">The whole region's count in that year, as given or as the sum of its groups.</param>
internal readonly record struct CountedYears(int First, int Last, int? Flagged, double? LastValue, double? LastTotal);

/// <summary>One indicator of one region: its model, and the state that the region's counts give.</summary>
internal sealed class Series(string indicator, ModelChoice choice)
{
    /// <summary>As a first year to read: the whole history.</summary>
    public const int Replay = 0;

    /// <summary>As a first year to read: no year at all.</summary>
    public const int UpToDate = int.MaxValue;

    public string Indicator { get; } = indicator;

    public ModelChoice Choice { get; private set; } = choice;

    /// <summary>When the assignment of the model was reported. Null under the default, or a predecessor's.</summary>
    public DateTime? AssignedAt { get; private set; }

    /// <summary>Null where the series has no count, or has a <see cref="Failure"/>.</summary>
    public ModelState? State { get; private set; }

    /// <summary>Null where the series has no count.</summary>
    public CountedYears? Counted { get; private set; }

    /// <summary>The count of the state's year, so that the next one can be set against it with no history read.</summary>
    public Count? LastCount => State is { Year: var year } && Counted?.LastValue is { } value ? new Count(Indicator, year, value) : null;

    /// <summary>Why the model could not take the counts.</summary>
    public string? Failure { get; private set; }

    /// <summary>The first year whose counts the next correction needs.</summary>
    public int PendingFrom { get; private set; } = Replay;

    public Unsaved Unsaved { get; private set; } = Unsaved.Insert;

    public Model Model => Choice.For(Indicator);

    /// <summary>A series as it was stored. A state from another version of the model, or from format 1, is worked out afresh.</summary>
    public static Series Restore(
        string indicator, ModelChoice choice, int version, DateTime? assignedAt, ModelState? state, CountedYears? counted,
        string? failure) =>
        new(indicator, choice)
        {
            AssignedAt = assignedAt,
            State = state,
            Failure = failure,
            Counted = counted,
            PendingFrom = version == choice.Kind.Version && (counted is not null || (state, failure) is (null, null)) ? UpToDate : Replay,
            Unsaved = Unsaved.Nothing,
        };

    /// <summary>The first year whose counts would be needed, should this count be new or changed.</summary>
    public int FirstYearNeeded(Count count)
    {
        var isOwn = count.Indicator == Indicator;
        if (!isOwn && !Model.Reads(count.Indicator))
        {
            return UpToDate;
        }

        if (State is null)
        {
            return isOwn || Failure is not null ? Replay : UpToDate;
        }

        // A count that follows a flagged one is also set against the forecast from before that.
        return count.Year <= State.Year || (isOwn && Counted?.Flagged is not null) ? Replay
            : !isOwn ? UpToDate
            : LastCount is null ? State.Year : State.Year + 1;
    }

    public void Notice(in Count count)
    {
        if (PendingFrom != Replay)
        {
            PendingFrom = Math.Min(PendingFrom, FirstYearNeeded(count));
        }
    }

    /// <returns>False where a later assignment of another model stands.</returns>
    public bool Assign(ModelChoice choice, DateTime at)
    {
        var isSame = choice.SameAs(Choice);
        if (at < AssignedAt)
        {
            return isSame && choice.Horizon == Choice.Horizon;
        }

        (Choice, AssignedAt, PendingFrom) = (choice, at, isSame ? PendingFrom : Replay);
        MarkUnsaved();
        return true;
    }

    /// <summary>Takes a choice, unless it has been assigned one.</summary>
    public void Inherit(ModelChoice choice)
    {
        if (AssignedAt is null && (!choice.SameAs(Choice) || choice.Horizon != Choice.Horizon))
        {
            (PendingFrom, Choice) = (choice.SameAs(Choice) ? PendingFrom : Replay, choice);
            MarkUnsaved();
        }
    }

    /// <summary>Brings the state up to date. A failure stays with this series.</summary>
    /// <param name="counts">The region's current counts, at least from <see cref="PendingFrom"/> on.</param>
    /// <param name="used">Those of them that the model is given.</param>
    /// <param name="flags">Takes the new counts that are far from their forecasts. Null not to look for any.</param>
    public void Correct(RegionCounts counts, Count[] used, List<Flag>? flags)
    {
        var (start, before) = PendingFrom == Replay ? (null, null) : (State, Counted);
        var detector = new OutlierDetector(Model, counts, used, flags) { Before = start is null ? null : LastCount };
        try
        {
            State = detector.Advance(start);
            Failure = null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            (State, Failure) = (null, exception.Message);
        }

        var (flagged, value, total) = before is { } same && start?.Year == State?.Year
            ? (same.Flagged, same.LastValue, same.LastTotal)
            : (detector.FlaggedYear, detector.LastPlainValue, detector.LastTotal);
        Counted = (counts.YearsOf(Indicator) ?? (State is null ? null : (State.Year, State.Year))) is var (first, last)
            ? new CountedYears(before?.First ?? first, last, flagged, value, total)
            : null;
        PendingFrom = UpToDate;
        MarkUnsaved();
    }

    /// <summary>Drops the state. The next correction works it out again.</summary>
    public void Forget() => (State, PendingFrom) = (null, Replay);

    private void MarkUnsaved() => Unsaved = Unsaved == Unsaved.Insert ? Unsaved.Insert : Unsaved.Update;
}
