namespace Forecaster.Core.Editions;

/// <summary>The states of an edition, as they are stored and shown.</summary>
internal static class EditionState
{
    public const string Draft = "draft";
    public const string Scheduled = "scheduled";
    public const string Released = "released";
    public const string Withdrawn = "withdrawn";

    public static bool IsPublic(string state) => state is Released or Withdrawn;
}

/// <summary>An edition, and the record of who did what with it.</summary>
/// <param name="State"><c>draft</c>, <c>scheduled</c>, <c>released</c> or <c>withdrawn</c>.</param>
/// <param name="Checksum">The SHA-256 of its rows as CSV, in hexadecimal.</param>
internal sealed record ListedEdition(string Name, string State, EditionSummary Summary, string Checksum, DateTimeOffset DraftedAt)
{
    /// <summary>The name of a key, or the user of the command line. The public is told no such name.</summary>
    public string? DraftedBy { get; init; }

    /// <summary>The time that is set for its release, or was.</summary>
    public DateTimeOffset? ReleaseAt { get; init; }

    public DateTimeOffset? ReleasedAt { get; init; }

    public string? ReleasedBy { get; init; }

    /// <summary>Why it was released despite its obstacles.</summary>
    public string? Override { get; init; }

    public DateTimeOffset? WithdrawnAt { get; init; }

    public string? WithdrawnBy { get; init; }

    /// <summary>Why it was withdrawn.</summary>
    public string? Reason { get; init; }

    /// <summary>Every warning among its series. Absent in a list of editions.</summary>
    public IReadOnlyList<EditionWarning>? Warnings { get; init; }

    public ListedEdition ForPublic() => this with { DraftedBy = null, ReleasedBy = null, WithdrawnBy = null };
}
