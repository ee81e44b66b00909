using System.Text.Json.Serialization;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Storage.Browsing;

/// <summary>Something about one series that waits for a person.</summary>
internal sealed record Concern
{
    /// <summary><c>held</c>, <c>failed</c>, <c>flagged</c> or <c>late</c>. More may come.</summary>
    public required string Kind { get; init; }

    [JsonIgnore]
    public string RegionKey { get; init; } = "";

    [JsonIgnore]
    public string? ParentKey { get; init; }

    public required string Region { get; init; }

    public string? Name { get; init; }

    public required string Indicator { get; init; }

    /// <summary>Of the count that is held, flagged or awaited.</summary>
    public int? Year { get; init; }

    /// <summary>How many of the year's counts it is about. The fields below are the first one's.</summary>
    public int Counts { get; init; }

    public string? Sex { get; init; }

    public string? Age { get; init; }

    public double? Value { get; init; }

    /// <summary>True where what is held is an assumption, and not a count.</summary>
    public bool? IsAssumption { get; init; }

    /// <summary>The earlier value that the forecast keeps in place of a held one.</summary>
    public double? Kept { get; init; }

    /// <summary>What was expected of a flagged count.</summary>
    public long? Lower95 { get; init; }

    public long? Upper95 { get; init; }

    public string? Reason { get; init; }

    /// <summary>The last year that a late series has counted.</summary>
    public int? LastYear { get; init; }

    /// <summary>With <see cref="Source"/>, the submission that brought the count.</summary>
    public string? SubmissionId { get; init; }

    public string? Source { get; init; }

    public string? FileName { get; init; }
}

/// <summary>Finds what waits for a person, from the store as it is now. So what has been dealt with is gone before the next run.</summary>
internal static class Concerns
{
    private const string Named = "r.region_key, r.parent_key, r.region, r.name";

    private const string HeldSql = $"""
        SELECT 'held' AS kind, {Named}, h.indicator, h.year, NULLIF(h.sex, '') AS sex, NULLIF(h.age, '') AS age, h.value,
            h.kept_value AS kept, h.reason
        FROM holds h JOIN regions r ON r.region_key = h.region_key WHERE h.until_version IS NULL AND r.ended_in IS NULL
        """;

    private const string OfYear =
        "SELECT 1 FROM counts c WHERE c.region_key = f.region_key AND c.year = f.year AND c.indicator = f.indicator";

    private const string FlaggedSql = $"""
        SELECT 'flagged' AS kind, {Named}, f.indicator, f.year, NULLIF(f.sex, '') AS sex, NULLIF(f.age, '') AS age, f.value, f.lower95,
            f.upper95, f.hint AS reason
        FROM flags f JOIN regions r ON r.region_key = f.region_key
        WHERE f.held = 0 AND r.ended_in IS NULL AND EXISTS ({OfYear})
            AND NOT EXISTS ({OfYear} AND (c.since_version > f.region_version OR c.trust = 1))
        """;

    // A failure that only a run finds stands until the region changes.
    private const string FailedSql = $"""
        SELECT 'failed' AS kind, {Named}, s.indicator, s.failure AS reason FROM series s JOIN regions r ON r.region_key = s.region_key
        WHERE s.failure IS NOT NULL AND r.ended_in IS NULL
        """;

    private const string FailedInRunSql = $"""
        SELECT 'failed' AS kind, {Named}, f.indicator, f.reason FROM run_failures f JOIN regions r ON r.region_key = f.region_key
        WHERE f.run_id = @RunId AND r.version <= COALESCE(f.region_version, r.version) AND r.ended_in IS NULL
        """;

    private const string Counted = """
        FROM regions r JOIN series s ON s.region_key = r.region_key AND r.ended_in IS NULL AND COALESCE(s.last_year, s.origin) IS NOT NULL
        """;

    private const string LastYearsSql = $"""
        SELECT r.parent_key, s.indicator, COALESCE(s.last_year, s.origin), COUNT(*) {Counted}
        GROUP BY r.parent_key, s.indicator, COALESCE(s.last_year, s.origin)
        """;

    private const string Late = $"SELECT 'late' AS kind, {Named}, s.indicator, COALESCE(s.last_year, s.origin) AS last_year {Counted}";
    private const string Behind = "s.indicator = @indicator AND COALESCE(s.last_year, s.origin) < @year";
    private const string LateChildrenSql = $"{Late} WHERE r.parent_key = @parent AND {Behind}";
    private const string LateRootsSql = $"{Late} WHERE r.parent_key IS NULL AND {Behind}";

    private const string SenderSql = """
        SELECT COALESCE(s.submission_id, s.part_of, s.submission_key), s.source, s.file_name, s.scope
        FROM counts c JOIN submissions s ON s.submission_key = c.submission_key
        WHERE c.region_key = @RegionKey AND c.year = @Year AND c.indicator = @Indicator
        ORDER BY c.since_version DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    /// <summary>
    /// Held counts and assumptions, failed series, open flags and late regions, in that order, and the latest years first.
    /// </summary>
    /// <param name="includes">Which regions, by key, the reader may see.</param>
    public static async Task<List<Concern>> ConcernsAsync(this Session session, Func<string, bool> includes)
    {
        var inRun = await session.LastCompletedRunAsync() is { } run ? await session.QueryAsync<Concern>(FailedInRunSql, run) : [];
        List<Concern>[] kinds =
        [
            [.. await session.QueryAsync<Concern>(HeldSql), .. (await session.HeldAssumptionsAsync()).Select(ToConcern)],
            [.. await session.QueryAsync<Concern>(FailedSql), .. inRun],
            await session.QueryAsync<Concern>(FlaggedSql), await LateAsync(session),
        ];
        return
        [
            .. kinds.SelectMany(kind => kind.Where(one => includes(one.RegionKey))
                .GroupBy(one => (one.RegionKey, one.Indicator, one.Year), (_, same) => First([.. same]))
                .OrderByDescending(one => one.Year).ThenBy(one => one.RegionKey, StringComparer.Ordinal)
                .ThenBy(one => one.Indicator, StringComparer.Ordinal)),
        ];

        static Concern First(List<Concern> same) => same[0].Kind is WarningKind.Held or WarningKind.Flagged
            ? same[0] with { Counts = same.DistinctBy(one => (one.Sex, one.Age)).Count() }
            : same[0];
    }

    /// <summary>The concern with the submission that last changed its year.</summary>
    /// <param name="scope">The reader's. Other offices' files are not named.</param>
    public static async Task<Concern> WithSenderAsync(this Session session, Concern concern, string? scope)
    {
        var asked = new { concern.RegionKey, concern.Year, concern.Indicator, limit = 1 };
        return concern is { Counts: > 0, IsAssumption: not true }
            && await session.QueryAsync<(string, string?, string?, string?)>(SenderSql, asked) is [var (id, source, file, sentIn)]
            ? concern with { SubmissionId = id, Source = source, FileName = scope is null || scope == sentIn ? file : null }
            : concern;
    }

    private static Concern ToConcern(RegionsHeldAssumption one) => new()
    {
        Kind = WarningKind.Held,
        RegionKey = one.Key,
        ParentKey = one.ParentKey,
        Region = one.Region.Region,
        Name = one.Region.Name,
        Indicator = one.Held.Assumed.Indicator,
        Year = one.Held.Assumed.Year,
        Sex = one.Held.Assumed.Sex?.ToWord(),
        Age = one.Held.Assumed.Age,
        Value = one.Held.Assumed.Value,
        Reason = one.Held.Reason,
        IsAssumption = true,
    };

    /// <summary>A series is late if it lacks the year that a quarter of its siblings have. Roots are each other's siblings.</summary>
    private static async Task<List<Concern>> LateAsync(Session session)
    {
        var late = new List<Concern>();
        var lastYears = await session.QueryAsync<(string? Parent, string Indicator, int Year, long Series)>(LastYearsSql);
        foreach (var family in lastYears.GroupBy(one => one.Parent, one => (one.Indicator, one.Year, one.Series)))
        {
            foreach (var (indicator, year) in UsualOrigins.Of(family).ByIndicator)
            {
                var sql = family.Key is null ? LateRootsSql : LateChildrenSql;
                var behind = family.Any(one => one.Indicator == indicator && one.Year < year)
                    ? await session.QueryAsync<Concern>(sql, new { parent = family.Key, indicator, year })
                    : [];
                late.AddRange(behind.Select(one => one with { Year = year }));
            }
        }

        return late;
    }
}
