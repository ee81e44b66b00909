using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <param name="Series">By indicator.</param>
internal sealed record FoundRegion(string Region, string? Name, string? Parent, IReadOnlyList<FoundSeries> Series);

/// <summary>A year's count for a whole region.</summary>
/// <param name="Per100k">For cases, where the year's people are known.</param>
internal sealed record YearTotal(int Year, double Value, double? Per100k = null);

/// <param name="Inferred">It has a forecast but no counts: a model infers it, or it is the sum of the children.</param>
/// <param name="Failure">Why its model cannot take its counts.</param>
internal sealed record FoundSeries(string Indicator, string Model, int? Origin, bool Inferred, string? Failure)
{
    /// <summary>The last one that is not held. For a sum, its children's together.</summary>
    public YearTotal? Count { get; init; }

    /// <summary>The last year of the latest forecast.</summary>
    public ForecastPoint? Forecast { get; init; }

    /// <summary>Present where a later year has been counted since that forecast was made, so that the two cannot be compared.</summary>
    public bool? IsRunDue { get; init; }

    /// <summary>The kinds of that forecast's warnings, and <c>held</c> for a count that has been held since.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The series of some regions that have something to show. It reads no history.</summary>
internal static class SeriesList
{
    private const string CountedSql = """
        SELECT s.region_key, s.indicator, s.model, s.origin, s.failure, s.last_total, (
            SELECT COUNT(*) FROM holds h
            WHERE h.region_key = s.region_key AND h.indicator = s.indicator AND h.until_version IS NULL) AS held
        FROM @region_key_rows k JOIN series s ON s.region_key = k.region_key
        WHERE s.origin IS NOT NULL OR s.failure IS NOT NULL
        """;

    // A retracted forecast has no years.
    private const string ForecastSql = $"""
        SELECT f.region_key, f.indicator, f.model, f.origin, f.inferred, f.warning_kinds, f.summed_count,
            p.year, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.population
        FROM @region_key_rows k JOIN forecasts f ON f.region_key = k.region_key
        JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
            AND p.part = 0 AND p.year = f.origin + f.horizon
        WHERE {ForecastWriter.IsLatest}
        """;

    /// <param name="withSums">Whether the reader may have the counts of sums, which are other regions'.</param>
    public static async Task<ILookup<string, FoundSeries>> SeriesOfAsync(
        this Session session, IEnumerable<string> regionKeys, bool withSums = false)
    {
        var keys = regionKeys.Select(key => new RegionKeyRow(key)).ToList();
        var counted = (await session.QueryForAsync<RegionKeyRow, CountedRow>(CountedSql, keys))
            .ToDictionary(row => (row.RegionKey, row.Indicator));
        var forecasts = (await session.QueryForAsync<RegionKeyRow, LastPointRow>(ForecastSql, keys))
            .ToDictionary(row => (row.RegionKey, row.Indicator));
        return counted.Keys.Union(forecasts.Where(one => one.Value.Inferred).Select(one => one.Key))
            .OrderBy(key => key.Indicator, StringComparer.Ordinal)
            .ToLookup(key => key.RegionKey, key => Found(counted.GetValueOrDefault(key), forecasts.GetValueOrDefault(key), withSums));
    }

    private static FoundSeries Found(CountedRow? own, LastPointRow? last, bool withSums)
    {
        var series = own is null
            ? new FoundSeries(last!.Indicator, last.Model, last.Origin, Inferred: true, Failure: null)
            : new FoundSeries(own.Indicator, own.Model, own.Origin, Inferred: false, own.Failure);
        var total = own is not null ? own.LastTotal : withSums ? last!.SummedCount : null;
        return series with
        {
            Count = (series.Origin, total) is ({ } year, { } value) ? new(year, value) : null,
            Forecast = last is null ? null
                : new(last.Year, last.Value, last.Lower80, last.Upper80, last.Lower95, last.Upper95) { Population = last.Population },
            IsRunDue = own?.Origin > last?.Origin ? true : null,
            Warnings = [.. (own?.Held > 0 ? [WarningKind.Held] : Array.Empty<string>()).Union(last?.WarningKinds?.Split(';') ?? [])],
        };
    }

    private sealed record CountedRow
    {
        public required string RegionKey { get; init; }
        public required string Indicator { get; init; }
        public required string Model { get; init; }
        public int? Origin { get; init; }
        public string? Failure { get; init; }
        public double? LastTotal { get; init; }
        public long Held { get; init; }
    }

    private sealed record LastPointRow : PointRow
    {
        public required string Model { get; init; }
        public int Origin { get; init; }
        public bool Inferred { get; init; }
        public string? WarningKinds { get; init; }
        public double? SummedCount { get; init; }
    }
}
