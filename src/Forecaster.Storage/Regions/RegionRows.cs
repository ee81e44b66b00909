using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

internal sealed record RegionKeyRow(string RegionKey);

internal sealed record RegionYearRow(string RegionKey, int FirstYear);

internal sealed record FamilyYearRow(string ParentKey, string Indicator, int Year);

/// <summary>No column is marked as repeating, since writers must meet the regions in one order.</summary>
internal record RegionRow
{
    /// <summary>A condition on the region <c>r</c>: it has not ended, or is to end in a year that its counts have not reached.</summary>
    public const string GoesOn =
        "(r.ended_in IS NULL OR r.ended_in > (SELECT MAX(e.last_year) FROM series e WHERE e.region_key = r.region_key))";

    public required string RegionKey { get; init; }
    public required string Region { get; init; }
    public string? Name { get; init; }
    public string? Parent { get; init; }
    public string? ParentKey { get; init; }
    public string SearchText => Regions.SearchText.Of(RegionKey, Name);
    public int Version { get; init; }
    public string? NameSource { get; init; }

    /// <summary>A JSON array, as are the <see cref="Successors"/>, <see cref="Splits"/> and <see cref="Assumptions"/>.</summary>
    [LongText] public string? DisputedSources { get; init; }
    public int? EndedIn { get; init; }
    [LongText] public string? Successors { get; init; }
    [LongText] public string? Assumptions { get; init; }
    [LongText] public string? Splits { get; init; }
    public bool? HasAssumptions => Assumptions is null ? null : true;
    public bool? HasSplits => Splits is null ? null : true;
    public int? Inherited { get; init; }
    public string? FormerParent { get; init; }
    public DateTime? RedrawnAt { get; init; }
    public bool InDoubt { get; init; }
    public bool Removed { get; init; }

    public static RegionRow From(RegionRecord record) => new()
    {
        RegionKey = record.Key,
        Region = record.Region,
        Name = record.Name,
        Parent = record.Parent,
        ParentKey = record.ParentKey,
        Version = record.Version + 1,
        NameSource = record.Details.NameSource,
        DisputedSources = ToJson(record.Details.DisputedSources),
        EndedIn = record.Details.EndedIn,
        Successors = ToJson(record.Details.Successors),
        Assumptions = ToJson(record.Details.Assumptions),
        Splits = ToJson(record.Details.Splits),
        Inherited = record.Details.Inherited == default ? null : (int)record.Details.Inherited,
        FormerParent = record.Details.FormerParent,
        RedrawnAt = record.Details.RedrawnAt,
        InDoubt = record.IsInDoubt,
        Removed = record.Details.IsRemoved,
    };

    public RegionDetails ToDetails() => new(Region)
    {
        Name = Name,
        NameSource = NameSource,
        DisputedSources = ToList<string>(DisputedSources),
        Parent = Parent,
        EndedIn = EndedIn,
        Successors = ToList<string>(Successors),
        Assumptions = ToList<Assumed>(Assumptions),
        Splits = ToList<Split>(Splits),
        Inherited = (Inherited)(Inherited ?? 0),
        FormerParent = FormerParent,
        RedrawnAt = RedrawnAt,
        IsRemoved = Removed,
    };

    private static string? ToJson<T>(IReadOnlyList<T> list) => list.Count == 0 ? null : JsonSerializer.Serialize(list);

    private static T[] ToList<T>(string? json) => json is null ? [] : JsonSerializer.Deserialize<T[]>(json)!;
}

internal sealed record SeriesRow
{
    public required string RegionKey { get; init; }
    [Repeats] public required string Indicator { get; init; }
    [Repeats] public required string Model { get; init; }
    [Repeats] public int ModelVersion { get; init; }
    [Repeats, LongText] public required string Parameters { get; init; }
    [Repeats] public DateTime? AssignedAt { get; init; }
    [Repeats] public int? Origin { get; init; }
    public byte[]? State { get; init; }
    public byte[]? Covariance { get; init; }
    public byte[]? Learnt { get; init; }
    [Repeats, LongText] public string? Failure { get; init; }
    [Repeats] public int? FirstYear { get; init; }
    [Repeats] public int? LastYear { get; init; }
    [Repeats] public int? FlaggedYear { get; init; }
    public double? LastCount { get; init; }
    public double? LastTotal { get; init; }
    [Repeats] public int? Horizon { get; init; }

    /// <summary>The version of the region that wrote the row.</summary>
    [Repeats] public int RegionVersion { get; init; }

    public static SeriesRow From(RegionRecord region, Series series) => new()
    {
        RegionKey = region.Key,
        RegionVersion = region.Version + 1,
        Indicator = series.Indicator,
        Model = series.Choice.Kind.Name,
        ModelVersion = series.Choice.Kind.Version,
        Parameters = series.Choice.Settings,
        AssignedAt = series.AssignedAt,
        Origin = series.State?.Year,
        State = ToBytes(series.State?.Mean),
        Covariance = ToBytes(series.State?.Covariance),
        Learnt = ToBytes(series.State?.Learnt),
        Failure = series.Failure,
        FirstYear = series.Counted?.First,
        LastYear = series.Counted?.Last,
        FlaggedYear = series.Counted?.Flagged,
        LastCount = series.Counted?.LastValue,
        LastTotal = series.Counted?.LastTotal,
        Horizon = series.Choice.Horizon,
    };

    public Series ToSeries(ModelChoice choice) => Series.Restore(
        Indicator,
        choice,
        ModelVersion,
        AssignedAt,
        Origin is { } year ? new ModelState(year, ToDoubles(State), ToDoubles(Covariance), ToDoubles(Learnt)) : null,
        FirstYear is { } first && LastYear is { } last ? new CountedYears(first, last, FlaggedYear, LastCount, LastTotal) : null,
        Failure);

    // Little-endian IEEE 754, as in memory, so that not a bit is lost on the way.
    private static byte[]? ToBytes(ImmutableArray<double>? values) =>
        values is { IsEmpty: false } some ? MemoryMarshal.AsBytes(some.AsSpan()).ToArray() : null;

    private static ImmutableArray<double> ToDoubles(byte[]? bytes) => [.. MemoryMarshal.Cast<byte, double>(bytes.AsSpan())];
}
