using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Publishing;
using Forecaster.Storage;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Storage.Runs;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Upkeep;

/// <summary>
/// Probes the store for the readiness check, refreshes its status for the metrics, and prunes old receipts and run failures. Counts and
/// forecast versions are never pruned.
/// </summary>
internal sealed partial class Housekeeper(
    Database database, StoreGate gate, Outbox outbox, IngestionOptions options, Telemetry telemetry, TimeProvider clock,
    ILogger<Housekeeper> logger) : BackgroundService
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PruneInterval = TimeSpan.FromDays(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        telemetry.Start();
        var prunedAt = DateTimeOffset.MinValue;
        while (true)
        {
            try
            {
                if (await database.RedateFutureRunsAsync(Instant.From(clock.GetUtcNow()), stoppingToken) is > 0 and var early)
                {
                    LogEarly(early);
                }

                telemetry.Status = await gate.RetryDuringOutageAsync(
                    () => database.ReadAsync(StoreStatus.ReadAsync, stoppingToken), stoppingToken);
                await database.ProbeAsync(stoppingToken);
                if (clock.GetUtcNow() is var now && (now - prunedAt).Duration() > PruneInterval)
                {
                    prunedAt = now;
                    await database.WriteAsync(session => PruneAsync(session, Instant.From(now - options.KeepReceipts)), stoppingToken);
                }
            }
            catch (Exception exception) when (gate.IsOutage(exception))
            {
                // The readiness check shows it, and any work that has to wait logs it.
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(exception.Message);
            }

            await Task.Delay(StatusInterval, stoppingToken);
        }
    }

    private async Task PruneAsync(Session session, DateTime before)
    {
        await session.PruneReceiptsAsync(before);
        await session.PruneRunFailuresAsync(before);
        if (outbox.Transport != InMemoryTransport.Name)
        {
            // These events were stored for the in-memory transport before a broker was configured. No worker would ever send them, and they
            // would show as a backlog for ever.
            await session.DiscardEventsAsync(InMemoryTransport.Name);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Housekeeping failed, and will be tried again: {Reason}")]
    private partial void LogFailed(string reason);

    [LoggerMessage(LogLevel.Warning, "{Runs} runs were dated in the future, by a clock that was ahead, and are now dated at the present")]
    private partial void LogEarly(int runs);
}
