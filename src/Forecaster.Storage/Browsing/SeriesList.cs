using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <param name="Series">By indicator.</param>
internal sealed record FoundRegion(string Region, string? Name, string? Parent, IReadOnlyList<FoundSeries> Series);

/// <param name="Inferred">It has a forecast but no counts: a model infers it, or it is the sum of the children.</param>
/// <param name="Failure">Why its model cannot take its counts.</param>
internal sealed record FoundSeries(string Indicator, string Model, int? Origin, bool Inferred, string? Failure);

/// <summary>The series of some regions that have something to show.</summary>
internal static class SeriesList
{
    private const string CountedSql = """
        SELECT s.region_key, s.indicator, s.model, s.origin, s.failure
        FROM @region_key_rows k JOIN series s ON s.region_key = k.region_key
        WHERE s.origin IS NOT NULL OR s.failure IS NOT NULL
        """;

    // A retracted forecast has no years.
    private const string InferredSql = """
        SELECT f.region_key, f.indicator, f.model, f.origin, f.inferred
        FROM @region_key_rows k JOIN forecasts f ON f.region_key = k.region_key
        WHERE f.inferred = 1 AND f.horizon > 0
            AND f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator)
        """;

    public static async Task<ILookup<string, FoundSeries>> SeriesOfAsync(this Session session, IEnumerable<string> regionKeys)
    {
        var keys = regionKeys.Select(key => new RegionKeyRow(key)).ToList();
        var counted = await session.QueryForAsync<RegionKeyRow, ListedRow>(CountedSql, keys);
        var inferred = await session.QueryForAsync<RegionKeyRow, ListedRow>(InferredSql, keys);
        return counted.UnionBy(inferred, row => (row.RegionKey, row.Indicator))
            .OrderBy(row => row.Indicator, StringComparer.Ordinal)
            .ToLookup(row => row.RegionKey, row => new FoundSeries(row.Indicator, row.Model, row.Origin, row.Inferred, row.Failure));
    }

    private sealed record ListedRow
    {
        public required string RegionKey { get; init; }
        public required string Indicator { get; init; }
        public required string Model { get; init; }
        public int? Origin { get; init; }
        public bool Inferred { get; init; }
        public string? Failure { get; init; }
    }
}
