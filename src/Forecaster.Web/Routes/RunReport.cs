using Forecaster.Core;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;

namespace Forecaster.Web.Routes;

/// <param name="CompletedAt">Absent while the run goes on.</param>
/// <param name="Failures">The first hundred series that failed.</param>
internal sealed record RunReport(
    Guid RunId,
    DateTimeOffset DueAt,
    int Published,
    int Changed,
    int Failed,
    IReadOnlyList<RunFailure> Failures,
    DateTimeOffset? CompletedAt = null)
{
    public static async Task<RunReport?> ReadAsync(Session session, string runId) => await OfAsync(session, await session.RunAsync(runId));

    public static async Task<RunReport?> OfAsync(Session session, RunRow? run) => run is null ? null : new RunReport(
        Guid.Parse(run.RunId),
        Instant.ToOffset(run.DueAt),
        run.Published,
        run.Changed,
        run.Failed,
        await session.RunFailuresAsync(run.RunId, limit: 100),
        run.CompletedAt is { } completedAt ? Instant.ToOffset(completedAt) : null);
}
