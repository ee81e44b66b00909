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

/// <summary>Keeps the gauges fresh, and prunes old receipts. Counts and forecast versions are never pruned.</summary>
internal sealed partial class Housekeeper(
    Database database, StoreGate gate, Outbox outbox, IngestionOptions options, Telemetry telemetry, TimeProvider clock,
    ILogger<Housekeeper> logger) : BackgroundService
{
    private static readonly TimeSpan BetweenReadings = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenPrunings = TimeSpan.FromDays(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        telemetry.Start();
        var prunedAt = DateTimeOffset.MinValue;
        while (true)
        {
            try
            {
                telemetry.Status = await gate.RetryDuringOutageAsync(
                    () => database.ReadAsync(StoreStatus.ReadAsync, stoppingToken), stoppingToken);
                if (clock.GetUtcNow() is var now && now - prunedAt > BetweenPrunings)
                {
                    prunedAt = now;
                    await database.WriteAsync(session => PruneAsync(session, Instant.From(now - options.KeepReceipts)), stoppingToken);
                }
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(exception.Message);
            }

            await Task.Delay(BetweenReadings, stoppingToken);
        }
    }

    private async Task PruneAsync(Session session, DateTime before)
    {
        await session.PruneReceiptsAsync(before);
        await session.PruneRunFailuresAsync(before);
        if (outbox.Transport != InMemoryTransport.Name)
        {
            // Left from before there was a broker. No worker would ever send them, and they would show as a backlog for good.
            await session.DiscardEventsAsync(InMemoryTransport.Name);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Housekeeping failed, and will be tried again: {Reason}")]
    private partial void LogFailed(string reason);
}
