using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Forecasts;

internal sealed record VersionKeyRow(string RegionKey, string Indicator, int Version);

/// <summary>One version of a forecast, without its points.</summary>
internal record ForecastRow
{
    public required string RegionKey { get; init; }
    [Repeats] public required string Indicator { get; init; }
    [Repeats] public int Version { get; init; }
    public required string EventId { get; init; }
    [Repeats] public required string RunId { get; init; }
    [Repeats] public DateTime PublishedAt { get; init; }
    public string? Name { get; init; }
    public string? Parent { get; init; }
    [Repeats] public required string Model { get; init; }
    [Repeats, LongText] public required string Parameters { get; init; }
    [Repeats] public int Origin { get; init; }

    /// <summary>How many years it covers. Zero for a retraction.</summary>
    [Repeats] public int Horizon { get; init; }
    [Repeats] public bool Inferred { get; init; }

    /// <summary>A JSON object.</summary>
    [LongText] public string? Details { get; init; }

    /// <summary>A JSON object.</summary>
    [LongText] public string? Reconciliation { get; init; }

    /// <summary>A JSON array.</summary>
    [Repeats, LongText] public string? Warnings { get; init; }

    /// <summary>Parted by semicolons, for the view.</summary>
    [Repeats] public string? WarningKinds { get; init; }
    [Repeats] public string? ConcernKinds { get; init; }

    /// <summary><see cref="Core.Diagnostics.StoredFindings"/>, as JSON. Null for a version that format 1 or 2 stored.</summary>
    [Repeats, LongText] public string? Findings { get; init; }

    /// <summary>The years' <see cref="Core.Distributions.DistributionBytes"/>. Null for a version that format 1 or 2 stored.</summary>
    public byte[]? Distribution { get; init; }

    /// <summary>That of the series whose model made it. Null for a sum of children, and for a retraction.</summary>
    [Repeats] public string? SeriesIndicator { get; init; }

    /// <summary>The version of the region whose counts it rests on.</summary>
    [Repeats] public int RegionVersion { get; init; }

    /// <summary>For a sum, that of its children's counts in the origin year, unless one is late or held.</summary>
    public double? SummedCount { get; init; }

    /// <summary>Of what it says, so that a run can tell a change without reading the points.</summary>
    public required string Fingerprint { get; init; }
}

/// <summary>A version with the name and parent that it last went out under.</summary>
internal record LabelledForecastRow : ForecastRow
{
    /// <summary>Follows <c>forecasts f</c>. Its bracket is left open, for a further condition on <c>m</c>.</summary>
    public const string Join = """
        LEFT JOIN forecast_labels l ON l.region_key = f.region_key AND l.indicator = f.indicator AND l.version = f.version AND l.edition = (
            SELECT MAX(m.edition) FROM forecast_labels m
            WHERE m.region_key = f.region_key AND m.indicator = f.indicator AND m.version = f.version
        """;

    public const string Columns = "f.*, l.edition, l.name AS label_name, l.parent AS label_parent";

    /// <summary>Null where it has gone out under its first ones only.</summary>
    public int? Edition { get; init; }
    public string? LabelName { get; init; }
    public string? LabelParent { get; init; }

    public (string? Name, string? Parent) Label => Edition is null ? (Name, Parent) : (LabelName, LabelParent);
}

/// <summary>The name and parent under which a run has published a version again.</summary>
internal sealed record LabelRow(
    string RegionKey, string Indicator, int Version, int Edition, string RunId, DateTime PublishedAt, string? Name, string? Parent);

internal record PointRow
{
    public required string RegionKey { get; init; }
    [Repeats] public required string Indicator { get; init; }
    [Repeats] public int Version { get; init; }

    /// <summary>0 for the total, then the groups in their order.</summary>
    [Repeats] public int Part { get; init; }
    public int Year { get; init; }
    [Repeats] public required string Sex { get; init; }
    [Repeats] public required string Age { get; init; }
    public long Value { get; init; }
    public long Lower80 { get; init; }
    public long Upper80 { get; init; }
    public long Lower95 { get; init; }
    public long Upper95 { get; init; }
    public long? Unreconciled { get; init; }
    public long? Alone { get; init; }
    public long? Population { get; init; }
    public long? Unconditional { get; init; }
    public long? Births { get; init; }
    public long? Deaths { get; init; }
    public long? NetMigration { get; init; }
    public double? TotalFertilityRate { get; init; }
    public double? LifeExpectancy { get; init; }
    public double? LifeExpectancyFemale { get; init; }
    public double? LifeExpectancyMale { get; init; }
    public double? MedianAge { get; init; }
    public double? MeanAge { get; init; }
    public double? Unrounded { get; init; }
}
