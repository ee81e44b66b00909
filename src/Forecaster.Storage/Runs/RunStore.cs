using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Runs;

/// <summary>A place in the list of runs. The id orders those that started together.</summary>
internal readonly record struct RunPosition(DateTime StartedAt, string RunId);

/// <summary>Forecast runs. A run is cut into parts, each committed once, so it can be shared out and can resume.</summary>
/// <remarks>Every transaction locks <c>run_parts</c> before <c>runs</c>, so that no two can wait for each other.</remarks>
internal static class RunStore
{
    private const string ByKeySql = "SELECT * FROM runs WHERE run_key = @runKey";
    private const string ByIdSql = "SELECT * FROM runs WHERE run_id = @runId";
    private const string StalledSql = "SELECT * FROM runs WHERE completed_at IS NULL AND progress_at <= @before ORDER BY started_at";

    private const string LastCompletedSql = """
        SELECT * FROM runs WHERE completed_at IS NOT NULL ORDER BY completed_at DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string RecentSql = """
        SELECT * FROM runs WHERE started_at < @before OR (started_at = @before AND run_id < @beforeId)
        ORDER BY started_at DESC, run_id DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string LastActiveSql = "SELECT * FROM runs ORDER BY progress_at DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY";

    private const string InsertSql = """
        INSERT INTO runs (run_id, run_key, due_at, horizon, only_changed, started_at, progress_at, published, changed, failed,
            usual_origins, basis, until_year)
        VALUES (@RunId, @RunKey, @DueAt, @Horizon, @OnlyChanged, @StartedAt, @StartedAt, 0, 0, 0, @UsualOrigins, @Basis, @UntilYear)
        """;

    private const string InsertPartsSql = """
        INSERT INTO run_parts (run_id, part, after_key, last_key, roots)
        SELECT run_id, part, after_key, last_key, roots FROM @run_part_rows r
        """;

    private const string PartsSql = "SELECT part FROM run_parts WHERE run_id = @runId ORDER BY part";
    private const string PartSql = "SELECT * FROM run_parts WHERE run_id = @runId AND part = @part";
    private const string DeletePartSql = "DELETE FROM run_parts WHERE run_id = @RunId AND part = @Part";

    private const string TallySql = """
        UPDATE runs SET published = published + @published, changed = changed + @changed, failed = failed + @failed, progress_at = @now,
            basis = CASE WHEN basis = @basis THEN basis END
        WHERE run_id = @RunId
        """;

    private const string ProgressSql = "UPDATE runs SET progress_at = @now WHERE run_id = @runId";

    private const string InsertFailuresSql = """
        INSERT INTO run_failures (run_id, region_key, indicator, reason, region_version)
        SELECT run_id, region_key, indicator, reason, region_version FROM @failure_rows r
        """;

    private const string PartsLeftSql = "SELECT COUNT(*) FROM run_parts WHERE run_id = @runId";
    private const string CompleteSql = "UPDATE runs SET completed_at = @now WHERE run_id = @runId AND completed_at IS NULL";

    private const string FailuresSql = """
        SELECT r.region, f.indicator, f.reason FROM run_failures f JOIN regions r ON r.region_key = f.region_key
        WHERE f.run_id = @runId ORDER BY f.region_key, f.indicator OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string PruneFailuresSql =
        "DELETE FROM run_failures WHERE run_id IN (SELECT run_id FROM runs WHERE completed_at < @before)";

    // Format 1 has only the origin.
    private const string LastYearsSql = """
        SELECT indicator, COALESCE(last_year, origin), COUNT(*) FROM series WHERE COALESCE(last_year, origin) IS NOT NULL
        GROUP BY indicator, COALESCE(last_year, origin)
        """;

    /// <summary>How many series of each indicator end in each year.</summary>
    public static Task<List<(string Indicator, int Year, long Series)>> LastYearsAsync(this Session session) =>
        session.QueryAsync<(string, int, long)>(LastYearsSql);

    public static Task<RunRow?> RunByKeyAsync(this Session session, string runKey) => session.FirstAsync<RunRow>(ByKeySql, new { runKey });

    public static Task<RunRow?> RunAsync(this Session session, string runId) => session.FirstAsync<RunRow>(ByIdSql, new { runId });

    public static Task<RunRow?> LastCompletedRunAsync(this Session session) =>
        session.FirstAsync<RunRow>(LastCompletedSql, new { limit = 1 });

    /// <summary>The newest first.</summary>
    public static async Task<ListPage<RunRow, RunPosition>> RecentRunsAsync(this Session session, int limit, RunPosition? after = null)
    {
        var (before, beforeId) = after ?? new RunPosition(new DateTime(9999, 1, 1), "");
        var runs = await session.QueryAsync<RunRow>(RecentSql, new { before, beforeId, limit = limit + 1 });
        return await runs.Select(run => (run, new RunPosition(run.StartedAt, run.RunId))).ToAsyncEnumerable().FirstPageAsync(limit);
    }

    /// <summary>Unfinished runs that have made no progress since a time.</summary>
    public static Task<List<RunRow>> StalledRunsAsync(this Session session, DateTime before) =>
        session.QueryAsync<RunRow>(StalledSql, new { before });

    /// <summary>The last run to have done any work, if it is complete and no other worked while it did.</summary>
    public static async Task<RunRow?> UndisturbedRunAsync(this Session session) =>
        await session.QueryAsync<RunRow>(LastActiveSql, new { limit = 2 }) is [{ CompletedAt: not null } last, ..] runs
        && runs.Skip(1).All(other => other.ProgressAt < last.StartedAt)
            ? last
            : null;

    /// <summary>It is a conflict if the run's key is taken.</summary>
    public static async Task AddRunAsync(this Session session, RunRow run, List<RunPartRow> parts, PendingChanges covered)
    {
        await session.ClearChangesAsync(covered);
        await session.ExecuteForAsync(InsertPartsSql, parts);
        await session.ExecuteAsync(InsertSql, run);
    }

    public static Task<List<int>> PendingPartsAsync(this Session session, string runId) => session.QueryAsync<int>(PartsSql, new { runId });

    /// <summary>Null once the part is finished.</summary>
    public static Task<RunPartRow?> PendingPartAsync(this Session session, string runId, int part) =>
        session.FirstAsync<RunPartRow>(PartSql, new { runId, part });

    /// <exception cref="StoreConflictException">Another worker has finished the part.</exception>
    public static async Task TakePartAsync(this Session session, RunPartRow part)
    {
        if (await session.ExecuteAsync(DeletePartSql, part) == 0)
        {
            throw new StoreConflictException();
        }
    }

    /// <param name="basis">The worker's own. Where it is not the run's, the run is left with none.</param>
    public static async Task TallyPartAsync(
        this Session session, RunPartRow part, int published, int changed, IReadOnlyList<FailureRow> failures, string basis, DateTime now)
    {
        // So that every run tries them again, and reports them.
        await session.LogChangesAsync([.. failures.Select(failure => failure.RegionKey)]);
        await session.ExecuteForAsync(InsertFailuresSql, failures);
        await session.ExecuteAsync(TallySql, new { part.RunId, published, changed, failed = failures.Count, basis, now });
    }

    /// <summary>Shows that work on a long part goes on.</summary>
    public static Task MarkProgressAsync(this Session session, string runId, DateTime now) =>
        session.ExecuteAsync(ProgressSql, new { runId, now });

    /// <summary>The finished run, for the one caller that finds no part left. Null for any other.</summary>
    public static async Task<RunRow?> TryCompleteRunAsync(this Session session, string runId, DateTime now) =>
        await session.FirstAsync<int>(PartsLeftSql, new { runId }) == 0 && await session.ExecuteAsync(CompleteSql, new { runId, now }) > 0
            ? await session.RunAsync(runId)
            : null;

    public static Task<List<RunFailure>> RunFailuresAsync(this Session session, string runId, int limit) =>
        session.QueryAsync<RunFailure>(FailuresSql, new { runId, limit });

    public static Task<int> PruneRunFailuresAsync(this Session session, DateTime before) =>
        session.ExecuteAsync(PruneFailuresSql, new { before });
}
