using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.History;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Forecasts;

/// <summary>Which stored forecasts to read. They come in the order of their keys, a page at a time.</summary>
internal sealed record ForecastQuery
{
    public string? RegionKey { get; init; }

    /// <summary>Keeps to the children of this region.</summary>
    public string? ParentKey { get; init; }

    public string? Indicator { get; init; }

    /// <summary>Keeps to these indicators, where there are several.</summary>
    public IReadOnlyList<string>? Indicators { get; init; }

    /// <summary>Keeps to the versions that this run added, or published under a new name or parent.</summary>
    public string? RunId { get; init; }

    /// <summary>Gives the versions that were the latest at this time, with the names and parents that they had then.</summary>
    public DateTime? AsOf { get; init; }

    /// <summary>Where the last page ended.</summary>
    public (string RegionKey, string Indicator) After { get; init; } = ("", "");

    public int Limit { get; init; } = 500;

    /// <summary>Which regions, by key, the reader may see.</summary>
    public Func<string, bool> Includes { get; init; } = _ => true;

    public Audience Audience { get; init; }
}

/// <param name="Next">Null on the last page.</param>
/// <param name="Distributions">The same forecasts, each decoded as it is asked for.</param>
internal sealed record ForecastPage(
    IReadOnlyList<ForecastPublished> Forecasts, IEnumerable<PublishedDistribution> Distributions, ForecastQuery? Next);

/// <summary>Reads forecasts back as they were published. Pages leave out the retracted ones.</summary>
internal static class ForecastReader
{
    // A page ends early once it has so many points, as forecasts by sex and age may have 20,000 each.
    private const int PointsInPage = 40_000;

    private const string IsLatest = """
        f.version = (
            SELECT MAX(g.version) FROM forecasts g
            WHERE g.region_key = f.region_key AND g.indicator = f.indicator AND g.published_at <= @asOf)
        """;

    private const string Page = $"""
        (@Indicator IS NULL OR f.indicator = @Indicator) AND (@RunId IS NULL OR f.run_id = @RunId OR l.run_id = @RunId) AND f.horizon > 0
        AND f.region_key >= @afterKey AND (f.region_key > @afterKey OR f.indicator > @afterIndicator) AND {IsLatest}
        ORDER BY f.region_key, f.indicator OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string Select = $"""
        SELECT {LabelledForecastRow.Columns}, r.region, r.name AS present_name, r.parent AS present_parent,
            (SELECT MAX(p.part) FROM forecast_points p WHERE p.region_key = f.region_key AND p.indicator = f.indicator
                AND p.version = f.version) AS last_part
        FROM forecasts f JOIN regions r ON r.region_key = f.region_key {LabelledForecastRow.Join} AND m.published_at <= @asOf)
        """;

    // Three statements, because one with optional keys would scan the table to find a single region.
    private const string AllRegionsSql = $"{Select} WHERE {Page}";
    private const string OneRegionSql = $"{Select} WHERE f.region_key = @RegionKey AND {Page}";
    private const string FamilySql = $"{Select} WHERE r.parent_key = @ParentKey AND r.region_key >= @afterKey AND {Page}";

    private const string VersionsSql = $"{Select} WHERE f.region_key = @key AND f.indicator = @indicator ORDER BY f.version";
    private const string ChildrenSql = $"{Select} WHERE r.parent_key = @key AND f.indicator = @indicator AND {IsLatest}";

    private const string ChangesSql = $"""
        SELECT {LabelledForecastRow.Columns}, r.region, c.sequence, c.event_id AS change_event_id, c.run_id AS change_run_id,
            b.event_id AS previous_event_id,
            (SELECT MAX(p.part) FROM forecast_points p WHERE p.region_key = f.region_key AND p.indicator = f.indicator
                AND p.version = f.version) AS last_part
        FROM forecast_changes c JOIN forecast_changes b ON b.sequence = c.sequence - 1
        JOIN forecasts f ON f.region_key = c.region_key AND f.indicator = c.indicator AND f.version = c.version
        JOIN regions r ON r.region_key = f.region_key
        LEFT JOIN forecast_labels l
            ON l.region_key = c.region_key AND l.indicator = c.indicator AND l.version = c.version AND l.edition = c.label
        WHERE c.sequence > @after AND c.sequence <= @last ORDER BY c.sequence OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string PointsSql = """
        SELECT p.* FROM @version_key_rows k
        JOIN forecast_points p ON p.region_key = k.region_key AND p.indicator = k.indicator AND p.version = k.version
        """;

    private const string TotalsSql = $"""
        SELECT p.* FROM @region_key_rows k JOIN forecasts f ON f.region_key = k.region_key
        JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version AND p.part = 0
        WHERE {ForecastWriter.IsLatest}
        """;

    private static readonly DateTime Never = new(9999, 1, 1);

    public static async Task<ForecastPage> ForecastsAsync(this Session session, ForecastQuery query)
    {
        // A region may have had another parent then.
        var sql = query.RegionKey is not null ? OneRegionSql : query is { ParentKey: not null, AsOf: null } ? FamilySql : AllRegionsSql;

        // One row more than the page tells whether there is another page.
        var all = session.PagesAsync<NamedForecastRow>(sql, query.Limit + 1, (last, limit) =>
        {
            var (afterKey, afterIndicator) = last is null ? query.After : (last.RegionKey, last.Indicator);
            var asOf = query.AsOf ?? Never;
            return new { query.RegionKey, query.ParentKey, query.Indicator, query.RunId, asOf, afterKey, afterIndicator, limit };
        });
        var rows = await all.Where(row => query.Includes(row.RegionKey) && query.Indicators?.Contains(row.Indicator) != false)
            .Select(row => query.AsOf is null ? row with { Name = row.PresentName, Parent = row.PresentParent, Edition = null } : row)
            .Where(row => query.ParentKey is null || RegionKey.Of(row.Label.Parent ?? "") == query.ParentKey)
            .Take(query.Limit + 1).ToListAsync();
        var page = WithinPoints(rows.Take(query.Limit));
        var next = rows.Count > page.Count ? query with { After = (page[^1].RegionKey, page[^1].Indicator) } : null;
        var forecasts = await WithPointsAsync(session, page, query.Audience);
        return new ForecastPage(forecasts, page.Zip(forecasts, ToDistribution), next);
    }

    public static IEnumerable<ForecastPublished> Forecasts(this Database database, ForecastQuery query) =>
        database.Pages(query).SelectMany(page => page.Forecasts);

    /// <summary>Every page, each read as it is needed.</summary>
    public static IEnumerable<ForecastPage> Pages(this Database database, ForecastQuery query)
    {
        for (var next = query; next is not null;)
        {
            // The callers print rows on a thread that has nothing else to do.
            var page = database.ReadAsync(session => session.ForecastsAsync(next)).GetAwaiter().GetResult();
            next = page.Next;
            yield return page;
        }
    }

    /// <summary>The bodies of the events of some changes, in order. The list is empty only if none of them is the reader's.</summary>
    /// <param name="query">Says which regions to give, and how many forecasts at most.</param>
    public static async Task<List<ForecastPublished>> ChangedForecastsAsync(
        this Session session, long after, long last, ForecastQuery query)
    {
        var all =
            session.PagesAsync<ChangedRow>(ChangesSql, query.Limit, (row, limit) => new { after = row?.Sequence ?? after, last, limit });
        var rows = WithinPoints(await all.Where(row => query.Includes(row.RegionKey)).Take(query.Limit).ToListAsync());
        return
        [
            .. rows.Zip(await WithPointsAsync(session, rows, query.Audience), (row, message) => message with
            {
                EventId = Guid.Parse(row.ChangeEventId),
                RunId = Guid.Parse(row.ChangeRunId),
                Sequence = row.Sequence,
                Cursor = new ChangePosition(row.Sequence, Guid.Parse(row.ChangeEventId)).ToString(),
                PreviousCursor = new ChangePosition(row.Sequence - 1, Guid.Parse(row.PreviousEventId)).ToString(),
            }),
        ];
    }

    /// <summary>Every version of one forecast, retractions too, earliest first.</summary>
    public static async Task<List<ForecastVersion>> VersionsAsync(
        this Session session, string key, string indicator, Audience audience = Audience.AllRegions)
    {
        var rows = await session.QueryAsync<NamedForecastRow>(VersionsSql, new { key, indicator, asOf = Never });
        var messages = await WithPointsAsync(session, rows, audience);
        return
        [
            .. rows.Zip(messages, (row, message) => new ForecastVersion(message, row.Parameters, row.SeriesIndicator, row.RegionVersion)
            {
                HasBorrowedRates = FindingsOf(row, message).HasBorrowedRates,
            }),
        ];
    }

    /// <summary>The versions that were the latest at a time, for the regions that are now a parent's children.</summary>
    public static async Task<List<ForecastPublished>> ChildForecastsAsync(
        this Session session, string key, string indicator, DateTime asOf) =>
        await WithPointsAsync(session, await session.QueryAsync<NamedForecastRow>(ChildrenSql, new { key, indicator, asOf }));

    /// <summary>The years of some regions' latest forecasts, without their groups.</summary>
    public static async Task<ILookup<(string Key, string Indicator), ForecastPoint>> LatestTotalsAsync(
        this Session session, IEnumerable<string> keys) =>
        (await session.QueryForAsync<RegionKeyRow, PointRow>(TotalsSql, keys.Select(key => new RegionKeyRow(key))))
        .OrderBy(point => point.Year).ToLookup(point => (point.RegionKey, point.Indicator), ToPoint);

    private static List<T> WithinPoints<T>(IEnumerable<T> rows)
        where T : NamedForecastRow => rows.ChunksByWeight(row => row.LastPart > 0 ? row.Points : 0, PointsInPage).FirstOrDefault([]);

    private static async Task<List<ForecastPublished>> WithPointsAsync(
        Session session, IReadOnlyList<NamedForecastRow> rows, Audience audience = Audience.AllRegions)
    {
        var keys = rows.Select(row => new VersionKeyRow(row.RegionKey, row.Indicator, row.Version)).ToList();
        var points = (await session.QueryForAsync<VersionKeyRow, PointRow>(PointsSql, keys.Distinct()))
            .ToLookup(point => new VersionKeyRow(point.RegionKey, point.Indicator, point.Version));
        return [.. rows.Zip(keys, (row, key) => Redacted(row, ToMessage(row, points[key]), audience))];
    }

    private static PublishedDistribution ToDistribution(ForecastRow row, ForecastPublished message) =>
        row.Distribution is { } bytes
            ? new(message, DistributionBytes.Read(bytes, row.Horizon))
            : PublishedDistribution.FromPoints(message);

    private static StoredFindings FindingsOf(ForecastRow row, ForecastPublished message) =>
        row.Findings is { } json ? StoredFindings.Parse(json) : LegacyFindings.Of(message);

    private static ForecastPublished Redacted(ForecastRow row, ForecastPublished message, Audience audience) =>
        audience == Audience.SomeRegions && message.Reconciliation is { } fit && FindingsOf(row, message).RestrictedNote is { } note
            ? message with { Reconciliation = fit with { Note = note } }
            : message;

    private static ForecastPublished ToMessage(NamedForecastRow row, IEnumerable<PointRow> points)
    {
        var parts = points.OrderBy(point => (point.Part, point.Year)).GroupBy(point => point.Part).Select(ToGroup).ToList();
        return new ForecastPublished
        {
            EventId = Guid.Parse(row.EventId),
            RunId = Guid.Parse(row.RunId),
            Region = row.Region,
            Name = row.Label.Name,
            Parent = row.Label.Parent,
            Indicator = row.Indicator,
            Model = row.Model,
            Origin = row.Origin,
            Version = row.Version,
            PublishedAt = Instant.ToOffset(row.PublishedAt),
            Inferred = row.Inferred,
            Points = parts.Count > 0 ? parts[0].Points : [],
            Groups = parts.Count > 1 ? parts[1..] : null,
            Details = row.Details is null
                ? null
                : JsonElement.Parse(row.Details).EnumerateObject().ToDictionary(p => p.Name, p => Plain(p.Value)),
            Reconciliation = row.Reconciliation is { } json
                ? JsonSerializer.Deserialize<Reconciliation>(json, JsonSerializerOptions.Web)
                : null,
            Warnings = row.Warnings is null ? [] : JsonSerializer.Deserialize<ForecastWarning[]>(row.Warnings, JsonSerializerOptions.Web)!,
        };
    }

    private static GroupForecast ToGroup(IEnumerable<PointRow> points) => new(
        points.First().Sex is { Length: > 0 } sex ? EnumNames.ToSex(sex) : null,
        points.First().Age is { Length: > 0 } age ? age : null,
        [.. points.Select(ToPoint)]);

    private static ForecastPoint ToPoint(PointRow p) => new(p.Year, p.Value, p.Lower80, p.Upper80, p.Lower95, p.Upper95)
    {
        Unrounded = p.Unrounded,
        Unreconciled = p.Unreconciled,
        Alone = p.Alone,
        Population = p.Population,
        Unconditional = p.Unconditional,
        Change = p is { Births: { } births, Deaths: { } deaths, NetMigration: { } migrants } ? new(births, deaths, migrants) : null,
        Demography = p is { TotalFertilityRate: { } children, LifeExpectancy: { } life }
            ? new(children, life, p.LifeExpectancyFemale ?? life, p.LifeExpectancyMale ?? life)
            {
                MedianAge = p.MedianAge,
                MeanAge = p.MeanAge,
            }
            : null,
    };

    private static object Plain(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => value.GetDouble(),
        JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
        _ => value.ToString(),
    };

    private sealed record ChangedRow : NamedForecastRow
    {
        public long Sequence { get; init; }
        public required string ChangeEventId { get; init; }
        public required string ChangeRunId { get; init; }
        public required string PreviousEventId { get; init; }
    }

    private record NamedForecastRow : LabelledForecastRow
    {
        public required string Region { get; init; }
        public string? PresentName { get; init; }
        public string? PresentParent { get; init; }
        public int? LastPart { get; init; }

        public long Points => Horizon * (1L + (LastPart ?? 0));
    }
}
