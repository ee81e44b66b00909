using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Runs;

namespace Forecaster.Storage.Browsing;

/// <summary>Finds what waits for a person, from the store as it is now. So what has been dealt with is gone before the next run.</summary>
internal static class Concerns
{
    private const string Named = "r.region_key, r.parent_key, r.region, r.name";

    private const string HeldSql = $"""
        SELECT 'held' AS kind, {Named}, h.indicator, h.year, NULLIF(h.sex, '') AS sex, NULLIF(h.age, '') AS age, h.value,
            h.kept_value AS kept, h.reason
        FROM holds h JOIN regions r ON r.region_key = h.region_key WHERE h.until_version IS NULL AND {RegionRow.GoesOn}
        """;

    private const string OfYear =
        "SELECT 1 FROM counts c WHERE c.region_key = f.region_key AND c.year = f.year AND c.indicator = f.indicator";

    private const string FlaggedSql = $"""
        SELECT 'flagged' AS kind, {Named}, f.indicator, f.year, NULLIF(f.sex, '') AS sex, NULLIF(f.age, '') AS age, f.value, f.lower95,
            f.upper95, f.hint AS reason
        FROM flags f JOIN regions r ON r.region_key = f.region_key
        WHERE f.held = 0 AND {RegionRow.GoesOn} AND EXISTS ({OfYear})
            AND NOT EXISTS ({OfYear} AND (c.since_version > f.region_version OR c.trust = 1))
        """;

    // A successor's model also has its predecessors' counts, so only a run can tell whether it fails.
    // A failure that only a run finds stands until the region changes.
    private const string FailedSql = $"""
        SELECT 'failed' AS kind, {Named}, s.indicator, s.failure AS reason FROM series s JOIN regions r ON r.region_key = s.region_key
        WHERE s.failure IS NOT NULL AND r.inherited IS NULL AND {RegionRow.GoesOn}
        """;

    private const string FailedInRunSql = $"""
        SELECT 'failed' AS kind, {Named}, f.indicator, f.reason FROM run_failures f JOIN regions r ON r.region_key = f.region_key
        WHERE f.run_id = @RunId AND r.version <= COALESCE(f.region_version, r.version) AND {RegionRow.GoesOn}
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
    /// Held counts and assumptions, failed series, open flags, doubtful boundaries and sums, and late regions, in that order, and the
    /// latest years first. A fault that siblings share is listed once, under their parent.
    /// </summary>
    /// <param name="includes">Which regions, by key, the reader may see.</param>
    public static async Task<List<Concern>> ConcernsAsync(this Session session, Func<string, bool> includes)
    {
        var inRun = await session.LastCompletedRunAsync() is { } run ? await session.QueryAsync<Concern>(FailedInRunSql, run) : [];
        var (held, warned) = (await session.QueryAsync<Concern>(HeldSql), (await session.WarningConcernsAsync()).ToLookup(one => one.Kind));
        var faults = (await session.OpenFaultsAsync()).FindAll(one => includes(one.ParentKey) && one.Members.All(includes));
        var faulty = faults.SelectMany(one => one.Members, (one, key) => (key, one.Fault.Indicator, (int?)one.Fault.Year)).ToHashSet();
        var families = (await FamiliesAsync(session, faults, held)).ToLookup(one => one.Kind);
        var flagged = (await FlaggedAsync(session))
            .UnionBy(warned[WarningKind.Flagged], one => (one.RegionKey, one.Indicator, one.Year, one.Sex, one.Age));
        IEnumerable<Concern>[] kinds =
        [
            families[WarningKind.Held],
            held.Where(IsItsOwn).Concat((await session.HeldAssumptionsAsync()).Select(ToConcern)),
            [.. await session.QueryAsync<Concern>(FailedSql), .. inRun],
            families[WarningKind.Flagged], flagged.Where(IsItsOwn),
            warned[WarningKind.Boundary], warned[WarningKind.Partial], await LateAsync(session),
        ];
        return
        [
            .. kinds.SelectMany(kind => kind.Where(one => includes(one.RegionKey))
                .GroupBy(one => (one.RegionKey, one.Indicator, one.Year), (_, same) => First([.. same]))
                .OrderByDescending(one => one.Year).ThenBy(one => one.RegionKey, StringComparer.Ordinal)
                .ThenBy(one => one.Indicator, StringComparer.Ordinal)),
        ];

        bool IsItsOwn(Concern one) => !faulty.Contains((one.RegionKey, one.Indicator, one.Year));

        // A flag has a value, and the warning that follows from it has none.
        static Concern First(List<Concern> same) => same[0] is { Kind: WarningKind.Held or WarningKind.Flagged, Children: null }
            ? same[0] with
            {
                Counts =
                same.Where(one => one.Value is not null || one.Kind == WarningKind.Held).DistinctBy(one => (one.Sex, one.Age)).Count()
            }
            : same[0];
    }

    /// <inheritdoc cref="WithSenderAsync"/>
    public static async Task<List<Concern>> WithSendersAsync(this Session session, IEnumerable<Concern> concerns, string? scope)
    {
        var named = new List<Concern>();
        foreach (var concern in concerns)
        {
            named.Add(await session.WithSenderAsync(concern, scope));
        }

        return named;
    }

    /// <summary>The concern with the submission that last changed its year.</summary>
    /// <param name="scope">The reader's. Other offices' files are not named.</param>
    public static async Task<Concern> WithSenderAsync(this Session session, Concern concern, string? scope)
    {
        var asked = new { RegionKey = concern.CountedKey ?? concern.RegionKey, concern.Year, concern.Indicator, limit = 1 };
        return concern is { Counts: > 0, IsAssumption: not true }
            && await session.QueryAsync<(string, string?, string?, string?)>(SenderSql, asked) is [var (id, source, file, sentIn)]
            ? concern with { SubmissionId = id, Source = source, FileName = scope is null || scope == sentIn ? file : null }
            : concern;
    }

    /// <summary>A count that follows a declared change of the region's boundaries is no surprise.</summary>
    private static async Task<IEnumerable<Concern>> FlaggedAsync(Session session)
    {
        var (flagged, changes) = (await session.QueryAsync<Concern>(FlaggedSql), await new StoredRegions(session).BoundaryChangesAsync());
        return flagged.Where(one => !changes.Into(one.RegionKey).Any(change => change.LastYear + 1 == one.Year));
    }

    private static async Task<IEnumerable<Concern>> FamiliesAsync(Session session, List<OpenFault> faults, List<Concern> held)
    {
        var parents = await session.LoadRegionsAsync(faults.Select(one => one.ParentKey).Distinct(), _ => Series.UpToDate);
        var heldYears = held.Select(one => (one.ParentKey, one.Indicator, one.Year)).ToHashSet();
        return faults.Select(one => new Concern
        {
            Kind = one.Fault.IsHeld
                && heldYears.Contains((one.ParentKey, one.Fault.Indicator, one.Fault.Year)) ? WarningKind.Held : WarningKind.Flagged,
            RegionKey = one.ParentKey,
            ParentKey = parents[one.ParentKey].ParentKey,
            Region = parents[one.ParentKey].Region,
            Name = parents[one.ParentKey].Name,
            Indicator = one.Fault.Indicator,
            Year = one.Fault.Year,
            Counts = one.Members.Count,
            Children = one.Members.Count,
            CountedKey = one.Members[0],
            Value = one.Sum,
            Reason = $"the counts {one.Fault.Words()}",
        });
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
