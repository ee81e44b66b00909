using System.Text.Json.Serialization;

namespace Forecaster.Core.History;

/// <summary>Why two versions of a forecast differ.</summary>
/// <param name="From">Absent where the series has no earlier version. There are then no years and no parts.</param>
/// <param name="To">Absent where the series has no forecast yet.</param>
/// <param name="Parts">For each of the years, their effects sum exactly to its change.</param>
internal sealed record Explanation(
    string Region,
    string Indicator,
    ExplainedVersion? From,
    ExplainedVersion? To,
    IReadOnlyList<ExplainedYear> Years,
    IReadOnlyList<ChangePart> Parts)
{
    /// <summary>Why there is nothing to explain.</summary>
    public string? Note { get; init; }
}

internal sealed record ExplainedVersion(int Version, DateTimeOffset PublishedAt, string Model, string Parameters, int Origin);

/// <param name="Extended">The earlier version did not reach this year, so <paramref name="From"/> is its model carried on.</param>
internal sealed record ExplainedYear(int Year, long From, long To, long Change, bool Extended);

/// <summary>One cause of a change.</summary>
/// <param name="Effects">One for each of the explanation's years, in their order.</param>
internal sealed record ChangePart(Cause Cause, string Description, IReadOnlyList<long> Effects)
{
    /// <summary>With <see cref="Year"/>, the count that was added, revised or withdrawn.</summary>
    public string? Indicator { get; init; }

    public int? Year { get; init; }

    /// <summary>The child whose forecast changed.</summary>
    public string? Region { get; init; }

    /// <summary>That child's name.</summary>
    public string? Name { get; init; }

    /// <summary>The count before and after, where it is one value or adds up to a total.</summary>
    public double? Before { get; init; }

    public double? After { get; init; }

    /// <summary>The year's count is held, so the later version does not rest on it.</summary>
    public bool Held { get; init; }

    /// <summary>Of the two ways in which other regions move a forecast, this is the family's common trend.</summary>
    public bool Siblings { get; init; }

    /// <summary>Of what changes a model, this is the assumptions of the region and its family.</summary>
    public bool Assumptions { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<Cause>))]
internal enum Cause
{
    [JsonStringEnumMemberName("new-count")]
    NewCount,

    [JsonStringEnumMemberName("revision")]
    Revision,

    [JsonStringEnumMemberName("withdrawal")]
    Withdrawal,

    [JsonStringEnumMemberName("model")]
    Model,

    [JsonStringEnumMemberName("reconciliation")]
    Reconciliation,

    /// <summary>The forecast is the sum of its children's, and one of those changed.</summary>
    [JsonStringEnumMemberName("child")]
    Child,
}
