using System.Text.Json.Serialization;

namespace Forecaster.Contracts;

/// <summary>How a forecast stands to those of the regions above and below it.</summary>
public sealed record Reconciliation
{
    /// <summary>Absent where the region has no parent, or the parent's series has failed.</summary>
    public Fit? WithParent { get; init; }

    /// <summary>Absent where no child has a forecast of the indicator.</summary>
    public Fit? WithChildren { get; init; }

    /// <summary>Why the children do not add up to this forecast, or which of them it leaves out.</summary>
    public string? Note { get; init; }
}

/// <summary>Whether the forecasts of a parent and its children add up.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Fit>))]
public enum Fit
{
    /// <summary>The children's values sum exactly to the parent's.</summary>
    [JsonStringEnumMemberName("adds-up")]
    AddsUp,

    /// <summary>The parent has no counts, and is the sum of only some of its children.</summary>
    [JsonStringEnumMemberName("partial-sum")]
    PartialSum,

    /// <summary>The children's last counts do not sum to the parent's, so neither side is moved toward the other.</summary>
    [JsonStringEnumMemberName("not-covered")]
    NotCovered,

    /// <summary>The last counts are of different years, so neither side is moved toward the other.</summary>
    [JsonStringEnumMemberName("different-years")]
    DifferentYears,
}
