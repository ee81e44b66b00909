using Forecaster.Core;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Runs;

/// <summary>
/// Runs that were made while a clock was ahead. Left as they are, one would pass for the latest until its day came, would never be seen to
/// stall, and would take the place of that day's own run.
/// </summary>
internal static class FutureRuns
{
    private const string FutureSql = "SELECT * FROM runs WHERE progress_at > @limit OR completed_at > @limit ORDER BY started_at DESC";

    // With no basis, the next run does not rely on this one.
    private const string RedateSql = """
        UPDATE runs SET run_key = @key, started_at = @at, progress_at = @at, basis = NULL,
            completed_at = CASE WHEN completed_at IS NOT NULL THEN @at END
        WHERE run_id = @RunId
        """;

    /// <summary>Dates them at the present, in their order. The times at which they were due stay on record.</summary>
    /// <returns>How many there were.</returns>
    public static async Task<int> RedateFutureRunsAsync(this Database database, DateTime now, CancellationToken cancellation)
    {
        var runs =
            await database.ReadAsync(session => session.QueryAsync<RunRow>(FutureSql, new { limit = now + Instant.Skew }), cancellation);
        foreach (var (i, run) in runs.Index())
        {
            var redated = new { run.RunId, key = $"early:{run.RunId}", at = now.AddMilliseconds(-1 - i) };
            await database.WriteAsync(session => session.ExecuteAsync(RedateSql, redated), cancellation);
        }

        return runs.Count;
    }
}
