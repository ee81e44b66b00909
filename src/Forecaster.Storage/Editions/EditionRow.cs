using System.Text.Json;
using Forecaster.Core;
using Forecaster.Core.Editions;

namespace Forecaster.Storage.Editions;

internal sealed record EditionRow
{
    /// <summary>The name in lower case.</summary>
    public required string NameKey { get; init; }
    public required string Name { get; init; }

    /// <summary>Tells a draft from a discarded one that had its name.</summary>
    public required string EditionId { get; init; }
    public required string State { get; init; }

    /// <summary>Rises with each change, so that of two workers that read the same state only one can change it.</summary>
    public int Revision { get; init; }

    /// <summary>An <see cref="EditionSummary"/>, as JSON.</summary>
    public required string Summary { get; init; }
    public required string Checksum { get; init; }
    public DateTime DraftedAt { get; init; }
    public required string DraftedBy { get; init; }
    public DateTime? ReleaseAt { get; init; }
    public DateTime? ReleasedAt { get; init; }
    public string? ReleasedBy { get; init; }
    public string? OverrideReason { get; init; }
    public DateTime? WithdrawnAt { get; init; }
    public string? WithdrawnBy { get; init; }
    public string? WithdrawalReason { get; init; }

    public ListedEdition ToListed() =>
        new(Name, State, JsonSerializer.Deserialize<EditionSummary>(Summary, JsonSerializerOptions.Web)!, Checksum,
            Instant.ToOffset(DraftedAt))
        {
            DraftedBy = DraftedBy,
            ReleaseAt = Offset(ReleaseAt),
            ReleasedAt = Offset(ReleasedAt),
            ReleasedBy = ReleasedBy,
            Override = OverrideReason,
            WithdrawnAt = Offset(WithdrawnAt),
            WithdrawnBy = WithdrawnBy,
            Reason = WithdrawalReason,
        };

    private static DateTimeOffset? Offset(DateTime? time) => time is { } utc ? Instant.ToOffset(utc) : null;
}
