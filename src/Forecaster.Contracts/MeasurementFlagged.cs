namespace Forecaster.Contracts;

/// <summary>
/// A count far from what the counts before it led its model to expect. It is stored, and used unless it is <see cref="Held"/>.
/// It is named in the receipt, and published as <see cref="Topology.MeasurementFlaggedKey"/> unless it is of an old year in a backfill.
/// </summary>
public sealed record MeasurementFlagged
{
    public required Guid EventId { get; init; }

    public required string SubmissionId { get; init; }

    public string? Source { get; init; }

    public required DateTimeOffset FlaggedAt { get; init; }

    public required string Region { get; init; }

    public string? Name { get; init; }

    public required string Indicator { get; init; }

    public required int Year { get; init; }

    /// <summary>With <see cref="Age"/>, set where the count is that of one group.</summary>
    public Sex? Sex { get; init; }

    public string? Age { get; init; }

    public required double Value { get; init; }

    /// <summary>The median of the forecast. The expected range is <see cref="Lower95"/> to <see cref="Upper95"/>.</summary>
    public required long Expected { get; init; }

    public required long Lower95 { get; init; }

    public required long Upper95 { get; init; }

    /// <summary>The slip of units or digits that would explain the count, where there is one.</summary>
    public string? Hint { get; init; }

    /// <summary>Whether it was left out of the forecast when it came.</summary>
    public bool Held { get; init; }
}
