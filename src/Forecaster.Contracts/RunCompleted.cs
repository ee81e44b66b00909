namespace Forecaster.Contracts;

/// <summary>Follows the last forecast of a run, as <see cref="Topology.RunCompletedKey"/>.</summary>
public sealed record RunCompleted
{
    public required Guid EventId { get; init; }

    public required Guid RunId { get; init; }

    public required DateTimeOffset DueAt { get; init; }

    public required DateTimeOffset CompletedAt { get; init; }

    public int Published { get; init; }

    /// <summary>Series whose forecast got a new version.</summary>
    public int Changed { get; init; }

    /// <summary>Series that could not be forecast. Their last forecast stands.</summary>
    public int Failed { get; init; }

    /// <summary>The <see cref="ForecastPublished.Sequence"/> of the store's last change when the run ended.</summary>
    public long? Sequence { get; init; }

    /// <summary>That change's cursor. If it is not the last that you have applied, ask <c>GET /v1/changes</c>.</summary>
    public string? Cursor { get; init; }
}
