using System.Text.Json.Serialization;

namespace Forecaster.Storage.Browsing;

/// <summary>Something about one series that waits for a person.</summary>
internal sealed record Concern
{
    /// <summary><c>held</c>, <c>failed</c>, <c>flagged</c>, <c>boundary</c>, <c>partial</c> or <c>late</c>. More may come.</summary>
    public required string Kind { get; init; }

    [JsonIgnore]
    public string RegionKey { get; init; } = "";

    [JsonIgnore]
    public string? ParentKey { get; init; }

    public required string Region { get; init; }

    public string? Name { get; init; }

    public required string Indicator { get; init; }

    /// <summary>Of the count that is held, flagged or awaited.</summary>
    public int? Year { get; init; }

    /// <summary>How many of the year's counts it is about. The fields below are the first one's.</summary>
    public int Counts { get; init; }

    public string? Sex { get; init; }

    public string? Age { get; init; }

    public double? Value { get; init; }

    /// <summary>True where what is held is an assumption, and not a count.</summary>
    public bool? IsAssumption { get; init; }

    /// <summary>
    /// Set where the region is a parent, and so many of its children's counts seem to be from a faulty file. The value is then their sum.
    /// </summary>
    public int? Children { get; init; }

    /// <summary>The key of the region whose count says which submission brought it.</summary>
    [JsonIgnore]
    public string? CountedKey { get; init; }

    /// <summary>The earlier value that the forecast keeps in place of a held one.</summary>
    public double? Kept { get; init; }

    /// <summary>What was expected of a flagged count.</summary>
    public long? Lower95 { get; init; }

    public long? Upper95 { get; init; }

    public string? Reason { get; init; }

    /// <summary>The last year that a late series has counted.</summary>
    public int? LastYear { get; init; }

    /// <summary>With <see cref="Source"/>, the submission that brought the count.</summary>
    public string? SubmissionId { get; init; }

    public string? Source { get; init; }

    public string? FileName { get; init; }
}
