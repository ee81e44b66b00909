using Forecaster.Worker.Hosting;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Worker.Publishing;

/// <summary>Keeps the outbox empty for as long as the service runs.</summary>
internal sealed partial class OutboxService(
    Outbox outbox, OutboxSender sender, IEventTransport transport, StoreGate gate, ILogger<OutboxService> logger)
    : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);

    private volatile bool isSending;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(isSending ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);

        // The last events are given a moment to go out. Any that do not are sent at the next start.
        using var grace = new CancellationTokenSource();
        await using var stop = stoppingToken.Register(() => grace.CancelAfter(TimeSpan.FromSeconds(3)));
        string? lastFailure = null;
        for (var isLast = false; !isLast;)
        {
            isLast = stoppingToken.IsCancellationRequested;
            try
            {
                await sender.DrainAsync(transport, grace.Token);
                (isSending, lastFailure) = (true, null);
                await (isLast ? sender.ReleaseAsync(grace.Token) : outbox.WaitAsync(Poll, stoppingToken));
            }
            catch (Exception exception)
            {
                if (exception.Message != lastFailure && !stoppingToken.IsCancellationRequested)
                {
                    LogWaiting(exception.Message);
                }

                (isSending, lastFailure) = (false, exception.Message);
                await Task.Delay(2 * Poll, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Events are waiting in the outbox: {Reason}")]
    private partial void LogWaiting(string reason);
}
