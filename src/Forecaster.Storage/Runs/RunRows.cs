using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Runs;

internal sealed record RunRow
{
    public required string RunId { get; init; }

    /// <summary>Names the occasion, such as one firing of the schedule. It is unique, so an occasion gets one run.</summary>
    public required string RunKey { get; init; }
    public DateTime DueAt { get; init; }
    public int Horizon { get; init; }

    /// <summary>The year that it forecasts up to, in place of a horizon.</summary>
    public int? UntilYear { get; init; }
    public bool OnlyChanged { get; init; }

    /// <summary>A JSON object: for each indicator, the year that its series had reached when the run began.</summary>
    public string? UsualOrigins { get; init; }
    /// <summary>The program and settings of the workers that did it. Null where they differed.</summary>
    public string? Basis { get; init; }

    public DateTime StartedAt { get; init; }
    public DateTime ProgressAt { get; init; }
    public DateTime? CompletedAt { get; init; }
    public int Published { get; init; }
    public int Changed { get; init; }
    public int Failed { get; init; }
}

/// <summary>Some roots whose families a run has yet to forecast. The row goes in the transaction that publishes them.</summary>
internal sealed record RunPartRow
{
    public required string RunId { get; init; }
    public int Part { get; init; }
    public string AfterKey { get; init; } = "";
    public string LastKey { get; init; } = "";

    /// <summary>Their keys, joined by <see cref="Regions.ChangeLog.Join"/>. Null where the part is a range of keys.</summary>
    [LongText] public string? Roots { get; init; }
}

/// <param name="RegionVersion">Null where the region could not be read.</param>
internal sealed record FailureRow(
    string RunId, string RegionKey, string Indicator, [property: LongText] string Reason, int? RegionVersion = null);

internal sealed record RunFailure
{
    public required string Region { get; init; }
    public required string Indicator { get; init; }
    public required string Reason { get; init; }
}
