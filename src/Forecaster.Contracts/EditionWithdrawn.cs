namespace Forecaster.Contracts;

/// <summary>An edition should no longer be used, and stays readable. Published as <see cref="Topology.EditionWithdrawnKey"/>.</summary>
public sealed record EditionWithdrawn
{
    public required Guid EventId { get; init; }

    public required string Name { get; init; }

    public required DateTimeOffset WithdrawnAt { get; init; }

    public required string Reason { get; init; }
}
