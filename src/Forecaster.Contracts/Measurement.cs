using System.Text.Json.Serialization;

namespace Forecaster.Contracts;

/// <summary>One count.</summary>
/// <param name="Value">Null only where the count is <see cref="MeasurementStatus.Withdrawn"/>.</param>
public sealed record Measurement(string Region, string Indicator, int Year, double? Value)
{
    public Sex? Sex { get; init; }

    /// <summary>Completed years, as <c>37</c>, <c>0-4</c> or <c>85+</c>.</summary>
    public string? Age { get; init; }

    /// <summary>In the units of the value. The larger it is, the less the count moves the estimate.</summary>
    public double? StandardError { get; init; }

    public MeasurementStatus Status { get; init; }

    /// <summary>The office knows that the count is surprising, so it is never held.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Confirmed { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<Sex>))]
public enum Sex : byte
{
    [JsonStringEnumMemberName("female")]
    Female,

    [JsonStringEnumMemberName("male")]
    Male,
}

[JsonConverter(typeof(JsonStringEnumConverter<MeasurementStatus>))]
public enum MeasurementStatus : byte
{
    [JsonStringEnumMemberName("final")]
    Final,

    [JsonStringEnumMemberName("provisional")]
    Provisional,

    [JsonStringEnumMemberName("estimated")]
    Estimated,

    /// <summary>A new level starts here, as after a change of boundary.</summary>
    [JsonStringEnumMemberName("break")]
    Break,

    /// <summary>Takes back the year's count.</summary>
    [JsonStringEnumMemberName("withdrawn")]
    Withdrawn,
}
