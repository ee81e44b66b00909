using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Storage;

/// <summary>The figures that tell whether the service is keeping up. They are cheap enough to read every few seconds.</summary>
internal sealed record StoreStatus
{
    private const string ReadSql = $"""
        SELECT
            (SELECT COUNT(*) FROM outbox) AS outbox_backlog,
            (SELECT created_at FROM outbox WHERE id = (SELECT MIN(id) FROM outbox)) AS oldest_event_at,
            (SELECT COUNT(*) FROM kept_messages) AS kept_messages,
            (SELECT COUNT(*) FROM holds h JOIN regions r ON r.region_key = h.region_key
                WHERE h.until_version IS NULL AND {RegionRow.GoesOn}) AS held_counts,
            (SELECT COUNT(*) FROM runs WHERE completed_at IS NULL) AS unfinished_runs,
            (SELECT MAX(started_at) FROM runs) AS last_run_started_at,
            (SELECT MAX(received_at) FROM submissions) AS last_submission_at
        """;

    private const string SeriesSql = "SELECT COUNT(*) FROM series";

    public long OutboxBacklog { get; init; }
    public DateTime? OldestEventAt { get; init; }
    public long KeptMessages { get; init; }
    public long HeldCounts { get; init; }
    public long UnfinishedRuns { get; init; }
    public DateTime? LastRunStartedAt { get; init; }
    public DateTime? LastSubmissionAt { get; init; }
    public RunRow? LastCompletedRun { get; init; }

    public static async Task<StoreStatus> ReadAsync(Session session) =>
        (await session.QueryAsync<StoreStatus>(ReadSql))[0] with { LastCompletedRun = await session.LastCompletedRunAsync() };

    /// <summary>This one reads every series' key.</summary>
    public static Task<long> CountSeriesAsync(Session session) => session.FirstAsync<long>(SeriesSql);
}
