namespace Forecaster.Core.Counts;

/// <summary>Where a count came from, and its rank among other values for the same thing.</summary>
/// <param name="At">The submission's <c>reportedAt</c>, or else its time of arrival, in UTC. A later repeat moves it on.</param>
internal sealed record Report(Guid SubmissionKey, DateTime At)
{
    /// <summary>What <see cref="At"/> was before any repeat.</summary>
    public DateTime FirstAt { get; init; } = At;

    /// <summary>False where the time of arrival stands in.</summary>
    public bool IsDated { get; init; } = true;

    public Trust Trust { get; init; }
}

/// <summary>The store keeps these numbers.</summary>
internal enum Trust : byte
{
    Usual = 0,

    /// <summary>Somebody has vouched for the count, so it is never held.</summary>
    Confirmed = 1,

    /// <summary>Its source seems to mean another place by the region's code.</summary>
    Disputed = 2,
}

/// <summary>A count as the record holds it.</summary>
/// <param name="Since">The version of the region at which it became the current value.</param>
internal readonly record struct CountReport(Count Count, Report Report, int Since)
{
    public Unsaved Unsaved { get; init; }
}

/// <summary>What the store has yet to do with a record.</summary>
internal enum Unsaved : byte
{
    Nothing,
    Insert,
    Update,
}

internal enum CountOutcome
{
    Added,
    Revised,
    Unchanged,

    /// <summary>Another value stands, and this one only goes on record.</summary>
    Outranked,
}
