using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Forecasting;

/// <summary>
/// Sees runs through to their end. A large run is shared out through the broker. In the background it takes over any run
/// that has stopped making progress, whether its worker died or the broker went away.
/// </summary>
/// <param name="others">Null where there is no broker.</param>
internal sealed partial class RunDriver(
    ForecastRuns runs, Database database, StoreGate gate, TimeProvider clock, ILogger<RunDriver> logger, RunPartListener? others = null)
    : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan Stalled = TimeSpan.FromSeconds(20);

    private readonly Outage outage = new("the resumption of runs", clock, logger);

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(outage.Health(hasStarted: true));

    /// <summary>Starts the occasion's run, unless it has one, and waits for its end.</summary>
    public async Task RunAsync(RunRequest request, CancellationToken stopping)
    {
        // The first try is never cancelled, so that a firing at the moment of a stop still puts its run on record.
        if (await gate.RetryDuringOutageAsync(() => runs.StartAsync(request, CancellationToken.None), stopping) is { } run)
        {
            await DriveAsync(run.RunId, stopping);
        }
    }

    /// <returns>The completed run.</returns>
    public Task<RunRow> DriveAsync(string runId, CancellationToken stopping) => gate.RetryDuringOutageAsync(
        async () => await TryShareAsync(runId, stopping) ? await WatchAsync(runId, stopping) : await runs.FinishAsync(runId, stopping),
        stopping);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);

        // At a start nothing is waited for, as the run's worker may have been this one. Helping a live worker does no harm.
        for (var patience = TimeSpan.Zero; ; patience = Stalled)
        {
            try
            {
                var before = Instant.From(clock.GetUtcNow() - patience);
                var stalled = await gate.RetryDuringOutageAsync(
                    () => database.ReadAsync(session => session.StalledRunsAsync(before), stoppingToken), stoppingToken);
                foreach (var run in stalled)
                {
                    LogResuming(run.RunId);
                    await gate.RetryDuringOutageAsync(() => runs.FinishAsync(run.RunId, stoppingToken), stoppingToken);
                }

                outage.End();
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                outage.Note("a part of a run fails", exception.Message);
            }

            await Task.Delay(Stalled / 4, stoppingToken);
        }
    }

    private async Task<bool> TryShareAsync(string runId, CancellationToken stopping) =>
        others is not null
        && await database.ReadAsync(session => session.PendingPartsAsync(runId), stopping) is { Count: > 1 } parts
        && await others.TryShareAsync(runId, parts, stopping);

    private async Task<RunRow> WatchAsync(string runId, CancellationToken stopping)
    {
        while (true)
        {
            if (await database.ReadAsync(session => session.RunAsync(runId), stopping) is { CompletedAt: not null } run)
            {
                return run;
            }

            await Task.Delay(100, stopping);
        }
    }

    [LoggerMessage(LogLevel.Information, "Resuming run {RunId}")]
    private partial void LogResuming(string runId);
}
