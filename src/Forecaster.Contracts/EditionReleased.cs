namespace Forecaster.Contracts;

/// <summary>An edition is public, and will never change. It is published as <see cref="Topology.EditionReleasedKey"/>.</summary>
public sealed record EditionReleased
{
    public required Guid EventId { get; init; }

    /// <summary>Gives its rows, in <c>GET /v1/export?edition=NAME</c>.</summary>
    public required string Name { get; init; }

    public required string Title { get; init; }

    /// <summary>It covers this region and all within it.</summary>
    public required string Region { get; init; }

    /// <summary>The first is <c>main</c>.</summary>
    public required IReadOnlyList<string> Scenarios { get; init; }

    public required DateTimeOffset ReleasedAt { get; init; }

    /// <summary>The SHA-256 of its rows as CSV, in hexadecimal.</summary>
    public required string Checksum { get; init; }
}
