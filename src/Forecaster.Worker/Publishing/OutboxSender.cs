using Forecaster.Core.Ledger;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Worker.Operations;

namespace Forecaster.Worker.Publishing;

/// <summary>
/// Moves events from the outbox to the transport, at least once. A lease keeps to one sender at a time,
/// which keeps events in order. If it runs out in the middle of a batch, the worst that follows is a repeat.
/// </summary>
internal sealed partial class OutboxSender(
    Database database, Outbox outbox, TimeProvider clock, Telemetry telemetry, ILogger<OutboxSender> logger)
{
    private const int BatchSize = 1000;
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenWarnings = TimeSpan.FromMinutes(10);

    private readonly string owner = Guid.NewGuid().ToString();
    private readonly Dictionary<string, DateTime> warnedAt = [];
    private DateTime leasedUntil;

    private DateTime Now => Instant.From(clock.GetUtcNow());

    /// <summary>Sends until the outbox is empty.</summary>
    /// <returns>False where events remain because another worker has the lease.</returns>
    public async Task<bool> DrainAsync(IEventTransport transport, CancellationToken cancellation)
    {
        // First, so that a worker that cannot reach the broker never keeps the lease from one that can.
        await transport.ConnectAsync(cancellation);
        while (true)
        {
            var holdsLease = leasedUntil - Now > Lease / 2;
            var limit = holdsLease ? BatchSize : 1;
            var events = await database.ReadAsync(session => session.PendingEventsAsync(outbox.Transport!, limit), cancellation);
            if (events.Count == 0)
            {
                return true;
            }

            if (holdsLease)
            {
                Report(events, await transport.SendAsync(events, cancellation));
                await database.WriteAsync(session => session.RemoveEventsAsync(events), cancellation);
            }
            else if (!await TryLeaseAsync(Lease, cancellation))
            {
                return false;
            }
        }
    }

    /// <summary>Lets another worker take over at once.</summary>
    public Task ReleaseAsync(CancellationToken cancellation) =>
        leasedUntil > Now ? TryLeaseAsync(TimeSpan.Zero, cancellation) : Task.CompletedTask;

    private async Task<bool> TryLeaseAsync(TimeSpan length, CancellationToken cancellation)
    {
        var (name, now) = ($"outbox:{outbox.Transport}", Now);
        var isOurs = await database.RetryAsync(
            () => database.WriteAsync(session => session.TryLeaseAsync(name, owner, now, now + length), cancellation), cancellation);
        leasedUntil = isOurs ? now + length : default;
        return isOurs;
    }

    // Every indicator has a routing key of its own, and senders name the indicators.
    private static string Kind(string routingKey) => string.Join('.', routingKey.Split('.').Take(2));

    private void Report(List<PendingEvent> sent, IReadOnlyList<string> returned)
    {
        var unrouted = returned.ToLookup(Kind);
        foreach (var kind in sent.CountBy(one => one.RoutingKey).GroupBy(key => Kind(key.Key), key => key.Value))
        {
            var lost = unrouted[kind.Key].Count();
            telemetry.CountEvents(kind.Key, kind.Sum() - lost, lost);
            if (lost > 0 && Now - warnedAt.GetValueOrDefault(kind.Key) > BetweenWarnings)
            {
                warnedAt[kind.Key] = Now;
                LogUnrouted(lost, unrouted[kind.Key].First());
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} event(s) such as {RoutingKey} reached nobody: no queue is bound to them")]
    private partial void LogUnrouted(int count, string routingKey);
}
