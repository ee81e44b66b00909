using Forecaster.Contracts;
using Forecaster.Service.Messaging;
using Forecaster.Storage.Events;
using RabbitMQ.Client;

namespace Forecaster.Service.Publishing;

/// <summary>
/// Publishes through RabbitMQ.Client, the library under MassTransit. Events have the mandatory flag, so that the broker returns one that no
/// queue is bound to. MassTransit would treat each such return as a fault, and close the channel with the other events still in flight on
/// it.
/// </summary>
internal sealed class RabbitMqTransport(Broker broker) : IEventTransport, IDisposable
{
    public const string Name = "rabbitmq";

    // The broker tells a connection of a memory or disk alarm only when it publishes. So an idle connection publishes a probe to this
    // exchange, which has no queue bound to it.
    private const string ProbeExchange = "forecaster.probe";

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(20);

    private readonly PublishingConnection connection = new(broker, "events");
    private IChannel? channel;
    private long lastConfirmedAt;

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var open = await OpenAsync(cancellation);
        if (TimeProvider.System.GetElapsedTime(lastConfirmedAt) < ProbeInterval)
        {
            return;
        }

        var probe = await PublishAsync(open, 1, (_, token) => open.BasicPublishAsync(ProbeExchange, "", default, token), cancellation);
        if (probe.Outcomes is not [PublishOutcome.Confirmed] || connection.Blocked is not null)
        {
            throw probe.Failure ?? connection.Blocked ?? (Exception)new IOException($"{broker.Description} does not answer");
        }
    }

    public async Task<SendResult> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation)
    {
        var open = await OpenAsync(cancellation);
        return await PublishAsync(open, events.Count, (i, token) => PublishAsync(open, events[i], token), cancellation);
    }

    public void Dispose() => connection.Dispose();

    private async Task<IChannel> OpenAsync(CancellationToken cancellation)
    {
        if (connection.Blocked is { } blocked)
        {
            throw blocked;
        }

        if (channel is { IsOpen: true } && !connection.Blocking.IsCancellationRequested)
        {
            return channel;
        }

        (channel, lastConfirmedAt) = (null, 0);
        var opened = await connection.ReopenAsync(awaitsEachConfirm: false, cancellation);
        await opened.ExchangeDeclareAsync(Topology.EventsExchange, ExchangeType.Topic, durable: true, cancellationToken: cancellation);
        await opened.ExchangeDeclareAsync(ProbeExchange, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        return channel = opened;
    }

    private async Task<SendResult> PublishAsync(
        IChannel open, int count, Func<int, CancellationToken, ValueTask> publish, CancellationToken cancellation)
    {
        using var confirms = new Confirms(open, await open.GetNextPublishSequenceNumberAsync(cancellation), count);
        using var timeout = new CancellationTokenSource(ConfirmTimeout);
        using var wait = CancellationTokenSource.CreateLinkedTokenSource(cancellation, connection.Blocking, timeout.Token);
        try
        {
            for (var i = 0; i < count; i++)
            {
                await publish(i, wait.Token);
            }

            await confirms.All.WaitAsync(wait.Token);
            lastConfirmedAt = TimeProvider.System.GetTimestamp();
            return confirms.SoFar(PublishOutcome.None);
        }
        catch (Exception exception)
        {
            // The channel is abandoned, because late confirms on it could be mistaken for the next batch's.
            channel = null;

            // A quorum queue that has lost its majority never confirms, so after a timeout the unconfirmed events count as refused and are
            // set aside. Otherwise they would be sent to all the other subscribers again and again.
            return timeout.IsCancellationRequested
                ? confirms.SoFar(PublishOutcome.Refused)
                : confirms.SoFar(PublishOutcome.None) with { Failure = connection.Blocked ?? exception };
        }
    }

    private static ValueTask PublishAsync(IChannel open, PendingEvent pending, CancellationToken token) =>
        open.BasicPublishAsync(Topology.EventsExchange, pending.RoutingKey, mandatory: true, Properties(pending), pending.Body, token);

    private static BasicProperties Properties(PendingEvent pending) => new()
    {
        Persistent = true,
        ContentType = "application/json",
        MessageId = pending.EventId,

        // With this, a MassTransit endpoint that has consumers for several events gives each only its own.
        Headers = new Dictionary<string, object?>
        {
            ["MT-MessageType"] = $"urn:message:{typeof(Topology).Namespace}:{pending.MessageType}",
        },
    };
}
