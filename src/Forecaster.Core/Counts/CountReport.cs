namespace Forecaster.Core.Counts;

/// <summary>Where a count came from, and its rank among other values for the same thing.</summary>
/// <param name="At">The submission's <c>reportedAt</c>, or else its time of arrival, in UTC.</param>
internal sealed record Report(Guid SubmissionKey, DateTime At);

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

    /// <summary>A later report of another value stands, and this one only goes on record.</summary>
    Outranked,
}
