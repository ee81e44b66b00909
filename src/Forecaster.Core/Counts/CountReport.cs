namespace Forecaster.Core.Counts;

/// <summary>A count's provenance: the submission and the time, which rank it among other values for the same cell.</summary>
/// <param name="At">The submission's <c>reportedAt</c>, or else its time of arrival, in UTC. A later repeat moves it on.</param>
internal sealed record Report(Guid SubmissionKey, DateTime At)
{
    /// <summary>What <see cref="At"/> was before any repeat.</summary>
    public DateTime FirstAt { get; init; } = At;

    /// <summary>Whether the submission gave a usable <c>reportedAt</c>. If not, <see cref="At"/> is the time of arrival.</summary>
    public bool IsDated { get; init; } = true;

    public Trust Trust { get; init; }
}

/// <summary>How far a report is trusted. The numbers are stored, so they must not change.</summary>
internal enum Trust : byte
{
    Usual = 0,

    /// <summary>Somebody has vouched for the count, so it is never held.</summary>
    Confirmed = 1,

    /// <summary>Its source seems to mean another place by the region's code.</summary>
    Disputed = 2,
}

/// <summary>A count together with the report that brought it.</summary>
/// <param name="Since">The version of the region at which it became the current value.</param>
internal readonly record struct CountReport(Count Count, Report Report, int Since)
{
    public Unsaved Unsaved { get; init; }
}

/// <summary>The write that the store still has to make for a row.</summary>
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

    /// <summary>A higher-ranked value stays current, and this one is only recorded.</summary>
    Outranked,
}
