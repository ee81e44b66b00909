using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>One indicator of one region: its model, and the state that the region's current counts give.</summary>
internal sealed class Series(string indicator, ModelChoice choice)
{
    /// <summary>As a first year to read: the whole history.</summary>
    public const int Replay = 0;

    /// <summary>As a first year to read: no year at all.</summary>
    public const int UpToDate = int.MaxValue;

    public string Indicator { get; } = indicator;

    public ModelChoice Choice { get; private set; } = choice;

    /// <summary>When the assignment of the model was reported. Null under the default.</summary>
    public DateTime? AssignedAt { get; private set; }

    /// <summary>Null where the series has no count, or has a <see cref="Failure"/>.</summary>
    public ModelState? State { get; private set; }

    /// <summary>Why the model could not take the counts.</summary>
    public string? Failure { get; private set; }

    /// <summary>The first year whose counts the next correction needs.</summary>
    public int PendingFrom { get; private set; } = Replay;

    public Unsaved Unsaved { get; private set; } = Unsaved.Insert;

    public Model Model => Choice.For(Indicator);

    /// <summary>A series as it was stored. A state from another version of the model is worked out afresh.</summary>
    public static Series Restore(
        string indicator, ModelChoice choice, int modelVersion, DateTime? assignedAt, ModelState? state, string? failure) =>
        new(indicator, choice)
        {
            AssignedAt = assignedAt,
            State = state,
            Failure = failure,
            PendingFrom = modelVersion == choice.Kind.Version ? UpToDate : Replay,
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

        return count.Year <= State.Year ? Replay : isOwn ? State.Year + 1 : UpToDate;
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
            return isSame;
        }

        (Choice, AssignedAt, PendingFrom) = (choice, at, isSame ? PendingFrom : Replay);
        MarkUnsaved();
        return true;
    }

    /// <summary>Brings the state up to date. A failure stays with this series.</summary>
    /// <param name="counts">The region's current counts, at least from <see cref="PendingFrom"/> on.</param>
    /// <param name="flags">Takes the new counts that are far from their forecasts. Null not to look for any.</param>
    public void Correct(RegionCounts counts, List<Flag>? flags)
    {
        if (PendingFrom == UpToDate)
        {
            return;
        }

        try
        {
            var start = PendingFrom == Replay ? null : State;
            State = flags is null ? Model.Advance(start, counts.Counts) : new CountReview(Model, counts, flags).Advance(start);
            Failure = null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            (State, Failure) = (null, exception.Message);
        }

        PendingFrom = UpToDate;
        MarkUnsaved();
    }

    /// <summary>Drops the state. The next correction works it out again.</summary>
    public void Forget() => (State, PendingFrom) = (null, Replay);

    private void MarkUnsaved() => Unsaved = Unsaved == Unsaved.Insert ? Unsaved.Insert : Unsaved.Update;
}
