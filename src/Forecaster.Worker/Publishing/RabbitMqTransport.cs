using Forecaster.Contracts;
using Forecaster.Storage.Events;
using RabbitMQ.Client;

namespace Forecaster.Worker.Publishing;

/// <summary>
/// Publishes through RabbitMQ.Client, the library under MassTransit. Events are mandatory, so that one with no queue is noticed;
/// MassTransit takes each such return for a fault, and drops the channel with the other events in flight on it.
/// </summary>
internal sealed class RabbitMqTransport(Broker broker) : IEventTransport, IDisposable
{
    public const string Name = "rabbitmq";

    private static readonly TimeSpan LongestWaitForConfirms = TimeSpan.FromSeconds(60);

    private IConnection? connection;
    private IChannel? channel;

    public static Task DeclareExchangeAsync(IChannel channel, CancellationToken cancellation) =>
        channel.ExchangeDeclareAsync(Topology.EventsExchange, ExchangeType.Topic, durable: true, cancellationToken: cancellation);

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        if (channel is { IsOpen: true })
        {
            return;
        }

        Dispose();
        connection = await broker.ConnectAsync("events", cancellation);
        var options = new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: false);
        var opened = await connection.CreateChannelAsync(options, cancellation);
        await DeclareExchangeAsync(opened, cancellation);
        channel = opened;
    }

    public async Task<IReadOnlyList<string>> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation)
    {
        var open = channel ?? throw new InvalidOperationException("The transport is not connected.");
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(LongestWaitForConfirms);
        try
        {
            using var confirms = new Confirms(open, await open.GetNextPublishSequenceNumberAsync(timeout.Token), events.Count);
            foreach (var pending in events)
            {
                await open.BasicPublishAsync(
                    Topology.EventsExchange, pending.RoutingKey, mandatory: true, Properties(pending), pending.Body, timeout.Token);
            }

            return await confirms.All.WaitAsync(timeout.Token);
        }
        catch
        {
            // Late confirms on this channel could be taken for the next batch's.
            Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        connection?.Dispose();
        (connection, channel) = (null, null);
    }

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
