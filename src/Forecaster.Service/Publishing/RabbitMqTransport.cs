using Forecaster.Contracts;
using Forecaster.Service.Messaging;
using Forecaster.Storage.Events;
using RabbitMQ.Client;

namespace Forecaster.Service.Publishing;

/// <summary>
/// Publishes through RabbitMQ.Client, the library under MassTransit. Events are mandatory, so that one with no queue is noticed;
/// MassTransit takes each such return for a fault, and drops the channel with the other events in flight on it.
/// </summary>
internal sealed class RabbitMqTransport(Broker broker) : IEventTransport, IDisposable
{
    public const string Name = "rabbitmq";

    // The broker tells a connection of an alarm only when it publishes. So an idle one publishes here, where no queue is bound.
    private const string ProbeExchange = "forecaster.probe";

    private static readonly TimeSpan BetweenProbes = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWaitForConfirms = TimeSpan.FromSeconds(20);

    private readonly PublishingConnection connection = new(broker, "events");
    private IChannel? channel;
    private long lastAnswered;

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var open = await OpenAsync(cancellation);
        if (TimeProvider.System.GetElapsedTime(lastAnswered) < BetweenProbes)
        {
            return;
        }

        var probe = await PublishAsync(open, 1, (_, token) => open.BasicPublishAsync(ProbeExchange, "", default, token), cancellation);
        if (probe.Answers is not [Answer.Confirmed] || connection.Blocked is not null)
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

        (channel, lastAnswered) = (null, 0);
        var opened = await connection.ReopenAsync(awaitsEachConfirm: false, cancellation);
        await opened.ExchangeDeclareAsync(Topology.EventsExchange, ExchangeType.Topic, durable: true, cancellationToken: cancellation);
        await opened.ExchangeDeclareAsync(ProbeExchange, ExchangeType.Fanout, durable: true, cancellationToken: cancellation);
        return channel = opened;
    }

    private async Task<SendResult> PublishAsync(
        IChannel open, int count, Func<int, CancellationToken, ValueTask> publish, CancellationToken cancellation)
    {
        using var confirms = new Confirms(open, await open.GetNextPublishSequenceNumberAsync(cancellation), count);
        using var timeout = new CancellationTokenSource(LongestWaitForConfirms);
        using var wait = CancellationTokenSource.CreateLinkedTokenSource(cancellation, connection.Blocking, timeout.Token);
        try
        {
            for (var i = 0; i < count; i++)
            {
                await publish(i, wait.Token);
            }

            await confirms.All.WaitAsync(wait.Token);
            lastAnswered = TimeProvider.System.GetTimestamp();
            return confirms.SoFar(Answer.None);
        }
        catch (Exception exception)
        {
            // Late confirms on this channel could be taken for the next batch's.
            channel = null;

            // A queue that has lost its quorum never answers, and its events would otherwise reach all the others again and again.
            return timeout.IsCancellationRequested
                ? confirms.SoFar(Answer.Refused)
                : confirms.SoFar(Answer.None) with { Failure = connection.Blocked ?? exception };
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
