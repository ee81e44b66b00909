using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;

namespace Forecaster.Service.Publishing;

/// <summary>
/// The outbox's message relay: it moves events to the transport with at-least-once delivery. A lease allows one sender at a time, which
/// keeps the events in order. If the lease expires in the middle of a batch, the worst result is a duplicate.
/// </summary>
internal sealed partial class OutboxSender(
    Database database, Outbox outbox, TimeProvider clock, Telemetry telemetry, ILogger<OutboxSender> logger)
{
    private const int BatchSize = 1000;
    private static readonly TimeSpan LeaseDuration = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan WarningInterval = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan MinBackoff = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromMinutes(1);

    private readonly string owner = Guid.NewGuid().ToString();
    private readonly Dictionary<string, DateTime> warnedAt = [];
    private readonly Outage subscriberOutage = new("room in a subscriber's queue", clock, logger);
    private TimeSpan backoff = MinBackoff;
    private DateTime retryAt;
    private DateTime leasedUntil;

    /// <summary>Why the broker has refused some events, which are set aside for a retry. Null if there are none.</summary>
    public string? Refusal => subscriberOutage.Cause;

    private DateTime Now => Instant.From(clock.GetUtcNow());

    private bool HoldsLease => leasedUntil - Now > LeaseDuration / 2;

    /// <summary>Sends until every event in the outbox has been tried.</summary>
    /// <param name="transport">
    /// It must already be connected, so that a worker that cannot reach the broker never takes the lease from one that can.
    /// </param>
    /// <returns>False where some remain because another worker has the lease.</returns>
    public async Task<bool> DrainAsync(IEventTransport transport, CancellationToken cancellation)
    {
        await (Now >= retryAt ? RetryRefusedAsync(transport, cancellation) : Task.CompletedTask);
        while (HoldsLease || await database.ReadAsync(session => session.HasUntriedEventsAsync(outbox.Transport!), cancellation))
        {
            if (!HoldsLease && !await TryLeaseAsync(LeaseDuration, cancellation))
            {
                return false;
            }

            if (await SendAsync(transport, refusedKey: null, BatchSize, cancellation) is [])
            {
                break;
            }
        }

        return true;
    }

    /// <summary>Releases the lease, so that another worker can take over at once.</summary>
    public Task ReleaseAsync(CancellationToken cancellation) =>
        leasedUntil > Now ? TryLeaseAsync(TimeSpan.Zero, cancellation) : Task.CompletedTask;

    // Each retry of a refused event is a duplicate for every other subscriber. So for each routing key only the oldest event is tried at
    // first, and the batch doubles for as long as the broker confirms all of it.
    private async Task RetryRefusedAsync(IEventTransport transport, CancellationToken cancellation)
    {
        var keys = await database.ReadAsync(session => session.RefusedKeysAsync(outbox.Transport!), cancellation);
        var isStuck = keys.Count > 0;
        foreach (var key in keys)
        {
            for (var limit = 1; HoldsLease || await TryLeaseAsync(LeaseDuration, cancellation); limit = Math.Min(2 * limit, BatchSize))
            {
                var outcomes = await SendAsync(transport, key, limit, cancellation);
                isStuck &= !outcomes.Contains(PublishOutcome.Confirmed);
                if (outcomes is [] || outcomes.Contains(PublishOutcome.Refused))
                {
                    break;
                }
            }
        }

        if (keys is [])
        {
            subscriberOutage.End();
        }

        backoff = !isStuck ? MinBackoff : 2 * backoff < MaxBackoff ? 2 * backoff : MaxBackoff;
        retryAt = Now + backoff;
    }

    /// <summary>Sends the next events, deletes those that were confirmed, and sets aside those that were refused.</summary>
    private async Task<IReadOnlyList<PublishOutcome>> SendAsync(
        IEventTransport transport, string? refusedKey, int limit, CancellationToken cancellation)
    {
        var events = await database.ReadAsync(session => session.PendingEventsAsync(outbox.Transport!, limit, refusedKey), cancellation);
        if (events is [])
        {
            return [];
        }

        var result = await transport.SendAsync(events, cancellation);
        var byOutcome = events.Zip(result.Outcomes).ToLookup(pair => pair.Second, pair => pair.First);
        Report(byOutcome[PublishOutcome.Confirmed], result.Unrouted);
        if (byOutcome[PublishOutcome.Refused].FirstOrDefault() is { } refused)
        {
            subscriberOutage.Note("the broker refuses some events: a subscriber's queue is full, or out of order", refused.RoutingKey);
        }

        await database.WriteAsync(
            session => session.SettleEventsAsync(byOutcome[PublishOutcome.Confirmed], byOutcome[PublishOutcome.Refused]), cancellation);
        return result.Failure is { } failure ? throw failure : result.Outcomes;
    }

    private async Task<bool> TryLeaseAsync(TimeSpan length, CancellationToken cancellation)
    {
        var (name, now) = ($"outbox:{outbox.Transport}", Now);
        var isOurs = await database.RetryAsync(
            () => database.WriteAsync(session => session.TryLeaseAsync(name, owner, now, now + length), cancellation), cancellation);
        leasedUntil = isOurs ? now + length : default;
        return isOurs;
    }

    // The first two words of a routing key, which label the metrics. The whole key would give unbounded cardinality, because it ends in an
    // indicator and senders choose those.
    private static string Kind(string routingKey) => string.Join('.', routingKey.Split('.').Take(2));

    private void Report(IEnumerable<PendingEvent> sent, IReadOnlyList<string> returned)
    {
        var unrouted = returned.ToLookup(Kind);
        foreach (var kind in sent.CountBy(one => one.RoutingKey).GroupBy(key => Kind(key.Key), key => key.Value))
        {
            var lost = Math.Min(unrouted[kind.Key].Count(), kind.Sum());
            telemetry.CountEvents(kind.Key, kind.Sum() - lost, lost);
            if (lost > 0 && Now - warnedAt.GetValueOrDefault(kind.Key) > WarningInterval)
            {
                warnedAt[kind.Key] = Now;
                LogUnrouted(lost, unrouted[kind.Key].First());
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} event(s) such as {RoutingKey} reached nobody: no queue is bound to them")]
    private partial void LogUnrouted(int count, string routingKey);
}
