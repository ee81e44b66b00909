using System.Text.Json.Serialization;

namespace Forecaster.Contracts;

/// <summary>The receipt for a submission, published as <see cref="Topology.SubmissionProcessedKey"/> and returned over HTTP.</summary>
public sealed record SubmissionProcessed
{
    public required Guid EventId { get; init; }

    /// <summary>The submission's <c>id</c>, or one made for it.</summary>
    public required string SubmissionId { get; init; }

    public string? Source { get; init; }

    public int Added { get; init; }

    public int Revised { get; init; }

    /// <summary>Counts equal to the stored ones, or outranked by a later report.</summary>
    public int Unchanged { get; init; }

    /// <summary>Counts that were stored, but are left out of the forecasts as probable slips.</summary>
    public int Held { get; init; }

    /// <summary>The first thousand of those.</summary>
    public IReadOnlyList<HeldCount> Holds { get; init; } = [];

    public IReadOnlyList<Rejection> Rejected { get; init; } = [];

    /// <summary>Counts that were stored, but are far from their forecasts.</summary>
    public IReadOnlyList<MeasurementFlagged> Flagged { get; init; } = [];

    /// <summary>What the sender should know, though nothing was wrong.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Why the whole submission was refused. Nothing of it was applied.</summary>
    public string? Error { get; init; }
}

/// <summary>An entry that was not applied.</summary>
/// <param name="Index">Its place in <paramref name="List"/>, from 0.</param>
public sealed record Rejection(int Index, string Reason, SubmissionList List = SubmissionList.Measurements)
{
    /// <summary>The entry is in <see cref="Submission.Assumptions"/>. <see cref="List"/> has no word for those, and says models.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool? IsAssumption { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<SubmissionList>))]
public enum SubmissionList
{
    [JsonStringEnumMemberName("measurements")]
    Measurements,

    [JsonStringEnumMemberName("regions")]
    Regions,

    [JsonStringEnumMemberName("models")]
    Models,
}
