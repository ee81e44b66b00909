using Forecaster.Service.Health;
using Forecaster.Service.Messaging;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Publishing;

/// <summary>Drains the outbox for as long as the service runs, and reports whether events can be sent.</summary>
internal sealed class OutboxService(
    Outbox outbox, OutboxSender sender, IEventTransport transport, StoreGate gate, TimeProvider clock, ILogger<OutboxService> logger)
    : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly Outage outage = new("the bus for events", clock, logger);
    private volatile bool hasStarted;

    public bool CanSend => outage.Cause is null;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(outage.Health(hasStarted));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);

        // At shutdown the remaining events get a short grace period to go out. Any that do not are sent at the next start.
        using var grace = new CancellationTokenSource();
        await using var stop = stoppingToken.Register(() => grace.CancelAfter(TimeSpan.FromSeconds(3)));
        for (var isLast = false; !isLast;)
        {
            isLast = stoppingToken.IsCancellationRequested;
            try
            {
                // The worker is ready once it can send, however long the backlog then takes.
                await transport.ConnectAsync(grace.Token);
                hasStarted = true;
                outage.End();
                await gate.RetryDuringOutageAsync(() => sender.DrainAsync(transport, grace.Token), grace.Token);
                await (isLast ? sender.ReleaseAsync(grace.Token) : outbox.WaitAsync(PollInterval, stoppingToken));
            }
            catch (Exception exception)
            {
                if (!stoppingToken.IsCancellationRequested)
                {
                    outage.NoteBroker(exception);
                    await outage.PauseAsync(stoppingToken);
                }
            }
        }
    }
}
