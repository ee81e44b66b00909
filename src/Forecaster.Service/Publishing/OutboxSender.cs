using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;

namespace Forecaster.Service.Publishing;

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
    private static readonly TimeSpan ShortestBackoff = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromMinutes(1);

    private readonly string owner = Guid.NewGuid().ToString();
    private readonly Dictionary<string, DateTime> warnedAt = [];
    private readonly Outage subscriber = new("room in a subscriber's queue", clock, logger);
    private TimeSpan backoff = ShortestBackoff;
    private DateTime retryAt;
    private DateTime leasedUntil;

    /// <summary>Why some events have been set aside to be tried again, or null.</summary>
    public string? Refusal => subscriber.Cause;

    private DateTime Now => Instant.From(clock.GetUtcNow());

    private bool HoldsLease => leasedUntil - Now > Lease / 2;

    /// <summary>Sends until every event in the outbox has been tried.</summary>
    /// <param name="transport">Connected, so that a worker that cannot reach the broker never keeps the lease from one that can.</param>
    /// <returns>False where some remain because another worker has the lease.</returns>
    public async Task<bool> DrainAsync(IEventTransport transport, CancellationToken cancellation)
    {
        await (Now >= retryAt ? RetryRefusedAsync(transport, cancellation) : Task.CompletedTask);
        while (HoldsLease || await database.ReadAsync(session => session.HasUntriedEventsAsync(outbox.Transport!), cancellation))
        {
            if (!HoldsLease && !await TryLeaseAsync(Lease, cancellation))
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

    /// <summary>Lets another worker take over at once.</summary>
    public Task ReleaseAsync(CancellationToken cancellation) =>
        leasedUntil > Now ? TryLeaseAsync(TimeSpan.Zero, cancellation) : Task.CompletedTask;

    // Each try of a refused event is a repeat for every other subscriber. So of each routing key only the oldest is tried,
    // and then twice as many for as long as all are taken.
    private async Task RetryRefusedAsync(IEventTransport transport, CancellationToken cancellation)
    {
        var keys = await database.ReadAsync(session => session.RefusedKeysAsync(outbox.Transport!), cancellation);
        var isStuck = keys.Count > 0;
        foreach (var key in keys)
        {
            for (var limit = 1; HoldsLease || await TryLeaseAsync(Lease, cancellation); limit = Math.Min(2 * limit, BatchSize))
            {
                var answers = await SendAsync(transport, key, limit, cancellation);
                isStuck &= !answers.Contains(Answer.Confirmed);
                if (answers is [] || answers.Contains(Answer.Refused))
                {
                    break;
                }
            }
        }

        if (keys is [])
        {
            subscriber.End();
        }

        backoff = !isStuck ? ShortestBackoff : 2 * backoff < LongestBackoff ? 2 * backoff : LongestBackoff;
        retryAt = Now + backoff;
    }

    /// <summary>Sends the next events, deletes those that were confirmed, and sets aside those that were refused.</summary>
    private async Task<IReadOnlyList<Answer>> SendAsync(
        IEventTransport transport, string? refusedKey, int limit, CancellationToken cancellation)
    {
        var events = await database.ReadAsync(session => session.PendingEventsAsync(outbox.Transport!, limit, refusedKey), cancellation);
        if (events is [])
        {
            return [];
        }

        var result = await transport.SendAsync(events, cancellation);
        var answered = events.Zip(result.Answers).ToLookup(pair => pair.Second, pair => pair.First);
        Report(answered[Answer.Confirmed], result.Unrouted);
        if (answered[Answer.Refused].FirstOrDefault() is { } refused)
        {
            subscriber.Note("the broker refuses some events: a subscriber's queue is full, or out of order", refused.RoutingKey);
        }

        await database.WriteAsync(session => session.SettleEventsAsync(answered[Answer.Confirmed], answered[Answer.Refused]), cancellation);
        return result.Failure is { } failure ? throw failure : result.Answers;
    }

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

    private void Report(IEnumerable<PendingEvent> sent, IReadOnlyList<string> returned)
    {
        var unrouted = returned.ToLookup(Kind);
        foreach (var kind in sent.CountBy(one => one.RoutingKey).GroupBy(key => Kind(key.Key), key => key.Value))
        {
            var lost = Math.Min(unrouted[kind.Key].Count(), kind.Sum());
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
