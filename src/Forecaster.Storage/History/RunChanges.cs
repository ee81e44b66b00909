using System.Text.Json.Serialization;
using Forecaster.Core.History;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.History;

/// <summary>How a run changed one forecast, in the last year that the old and the new version both cover.</summary>
internal sealed record RunChange
{
    [JsonIgnore]
    public string RegionKey { get; init; } = "";

    public required string Region { get; init; }

    public string? Name { get; init; }

    public required string Indicator { get; init; }

    /// <summary>The one that the run added.</summary>
    public int Version { get; init; }

    public int Year { get; init; }

    public long Was { get; init; }

    /// <summary>Absent where the forecast was retracted.</summary>
    public long? Now { get; init; }

    /// <summary>In percent. Absent where it was zero, or was retracted.</summary>
    public double? Change => Was > 0 ? 100.0 * (Now - Was) / Was : null;

    [JsonIgnore]
    public string? WarningKinds { get; init; }

    /// <summary>The kinds of the new version's.</summary>
    public IReadOnlyList<string> Warnings => WarningKinds?.Split(';') ?? [];

    /// <summary>The cause that moved that year most.</summary>
    public ChangePart? Cause { get; init; }
}

/// <param name="IsByNumber">Whether the largest are those of the most people or cases, and not of the most percent.</param>
/// <param name="Includes">Which regions, by key, the reader may see.</param>
internal sealed record ChangeQuery(string RunId, string? Indicator, bool IsByNumber, int Limit, Func<string, bool> Includes)
{
    /// <summary>How many of the largest to pass over. A finished run's changes are fixed, so an offset is a stable position.</summary>
    public int Offset { get; init; }
}

/// <summary>A series that a run published for the first time.</summary>
internal sealed record NewSeries([property: JsonIgnore] string RegionKey, string Region, string? Name, string Indicator);

internal static class RunChanges
{
    private const int PageSize = 5000;

    private const string NewSql = """
        SELECT f.region_key, r.region, r.name, f.indicator FROM forecasts f JOIN regions r ON r.region_key = f.region_key
        WHERE f.run_id = @RunId AND f.version = 1 AND (@Indicator IS NULL OR f.indicator = @Indicator)
            AND f.region_key >= @afterKey AND (f.region_key > @afterKey OR f.indicator > @afterIndicator)
        ORDER BY f.region_key, f.indicator OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string ChangesSql = """
        SELECT f.region_key, r.region, r.name, f.indicator, f.version, f.warning_kinds, q.year, q.value AS was, p.value AS now
        FROM forecasts f JOIN regions r ON r.region_key = f.region_key
        JOIN forecasts e ON e.region_key = f.region_key AND e.indicator = f.indicator AND e.version = f.version - 1
        JOIN forecast_points q ON q.region_key = e.region_key AND q.indicator = e.indicator AND q.version = e.version AND q.part = 0
            AND q.year = CASE WHEN f.horizon > 0 AND f.origin + f.horizon < e.origin + e.horizon THEN f.origin + f.horizon
                ELSE e.origin + e.horizon END
        LEFT JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version AND p.part = 0
            AND p.year = q.year
        WHERE f.run_id = @RunId AND (@Indicator IS NULL OR f.indicator = @Indicator) AND (p.value <> q.value OR f.horizon = 0)
            AND f.region_key >= @afterKey AND (f.region_key > @afterKey OR f.indicator > @afterIndicator)
        ORDER BY f.region_key, f.indicator OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    /// <summary>The first of them by key, as many as the query's limit.</summary>
    public static ValueTask<List<NewSeries>> NewSeriesAsync(this Session session, ChangeQuery query) =>
        session.PagesAsync<NewSeries>(NewSql, PageSize, (last, limit) => Page(query, last?.RegionKey, last?.Indicator, limit))
            .Where(one => query.Includes(one.RegionKey)).Take(query.Limit).ToListAsync();

    /// <summary>The largest first. A retraction counts as a fall to nothing, and a first version as no change.</summary>
    public static async Task<ListPage<RunChange, int>> ChangesAsync(this Session session, ChangeQuery query)
    {
        var all =
            session.PagesAsync<RunChange>(ChangesSql, PageSize, (last, limit) => Page(query, last?.RegionKey, last?.Indicator, limit));
        var order = Comparer<RunChange>.Create((a, b) => Size(b).CompareTo(Size(a)) is not 0 and var larger
            ? larger
            : string.CompareOrdinal($"{a.RegionKey} {a.Indicator}", $"{b.RegionKey} {b.Indicator}"));
        var end = query.Offset + query.Limit;
        var largest = await all.Where(one => query.Includes(one.RegionKey)).FirstByAsync(order, end + 1);
        var explained = new List<RunChange>();
        foreach (var one in largest.Take(query.Offset..end))
        {
            var why = await session.ExplanationAsync(one.RegionKey, one.Indicator, one.Version - 1, one.Version, query.Includes);
            var place = why?.Years.Select(year => year.Year).ToList().IndexOf(one.Year) ?? -1;
            var cause = place < 0 ? null : why!.Parts.MaxBy(part => Math.Abs(part.Effects[place]));
            explained.Add(one with { Cause = cause is null ? null : cause with { Effects = [cause.Effects[place]] } });
        }

        return new(explained, largest.Count > end ? end : null);

        double Size(RunChange one) => Math.Abs((one.Now ?? 0) - one.Was) / (query.IsByNumber ? 1.0 : Math.Max(one.Was, 1));
    }

    private static object Page(ChangeQuery query, string? afterKey, string? afterIndicator, int limit) =>
        new { query.RunId, query.Indicator, afterKey = afterKey ?? "", afterIndicator = afterIndicator ?? "", limit };
}
