using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

internal sealed record RegionKeyRow(string RegionKey);

internal sealed record RegionYearRow(string RegionKey, int FirstYear);

internal sealed record RegionRow
{
    public required string RegionKey { get; init; }
    public required string Region { get; init; }
    public string? Name { get; init; }
    public string? Parent { get; init; }
    public string? ParentKey { get; init; }
    public string SearchText => Regions.SearchText.Of(RegionKey, Name);
    public int Version { get; init; }

    public static RegionRow From(RegionRecord record) => new()
    {
        RegionKey = record.Key,
        Region = record.Region,
        Name = record.Name,
        Parent = record.Parent,
        ParentKey = record.Parent is { } parent ? Core.Counts.RegionKey.Of(parent) : null,
        Version = record.Version + 1,
    };

    public RegionRecord ToRecord() => RegionRecord.Restore(RegionKey, Region, Version, Name, Parent);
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
    };

    public Series ToSeries(ModelChoice choice) => Series.Restore(
        Indicator,
        choice,
        ModelVersion,
        AssignedAt,
        Origin is { } year ? new ModelState(year, ToDoubles(State), ToDoubles(Covariance), ToDoubles(Learnt)) : null,
        Failure);

    // Little-endian IEEE 754, as in memory, so that not a bit is lost on the way.
    private static byte[]? ToBytes(ImmutableArray<double>? values) =>
        values is { IsEmpty: false } some ? MemoryMarshal.AsBytes(some.AsSpan()).ToArray() : null;

    private static ImmutableArray<double> ToDoubles(byte[]? bytes) => [.. MemoryMarshal.Cast<byte, double>(bytes.AsSpan())];
}

internal record CountRow
{
    public required string RegionKey { get; init; }
    public int Year { get; init; }
    [Repeats] public required string Indicator { get; init; }
    [Repeats] public required string Sex { get; init; }
    [Repeats] public required string Age { get; init; }
    public double? Value { get; init; }
    public double? StandardError { get; init; }
    [Repeats] public required string Status { get; init; }
    [Repeats] public DateTime ReportedAt { get; init; }
    [Repeats] public required string SubmissionKey { get; init; }
    [Repeats] public int SinceVersion { get; init; }

    public static CountRow From(string regionKey, CountReport reported) => new()
    {
        RegionKey = regionKey,
        Year = reported.Count.Year,
        Indicator = reported.Count.Indicator,
        Sex = reported.Count.Sex?.ToWord() ?? "",
        Age = reported.Count.Age?.ToString() ?? "",
        Value = reported.Count.IsWithdrawn ? null : reported.Count.Value,
        StandardError = reported.Count.StandardError > 0 ? reported.Count.StandardError : null,
        Status = reported.Count.Status.ToWord(),
        ReportedAt = reported.Report.At,
        SubmissionKey = reported.Report.SubmissionKey.ToString(),
        SinceVersion = reported.Since,
    };

    public CountReport ToReported() => new(
        new Count(Indicator, Year, Value ?? 0)
        {
            Sex = Sex == "" ? null : EnumNames.ToSex(Sex),
            Age = AgeGroup.TryParse(Age, out var age) ? age : null,
            StandardError = StandardError ?? 0,
            Status = EnumNames.ToStatus(Status),
        },
        new Report(Guid.Parse(SubmissionKey), ReportedAt),
        SinceVersion);
}
