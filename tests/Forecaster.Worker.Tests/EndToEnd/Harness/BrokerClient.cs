using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>An office and a reporting system in one: it sends to the queue, and keeps every event.</summary>
internal sealed class BrokerClient(IConnection connection, IChannel channel) : IAsyncDisposable
{
    private const string Subscription = "test.events";

    private readonly ConcurrentQueue<(string RoutingKey, byte[] Body, bool Persistent)> events = new();

    public IChannel Channel { get; } = channel;

    public IEnumerable<(string RoutingKey, byte[] Body, bool Persistent)> Events => events;

    /// <summary>
    /// It declares what it uses, as an outside program would, so it may come before the service or after.
    /// The measurements queue has the arguments that the first release gave it, which the service must go on accepting.
    /// </summary>
    /// <param name="listen">False leaves the events in a durable queue for a later client.</param>
    public static async Task<BrokerClient> ConnectAsync(string address, bool listen = true)
    {
        var connection = await new ConnectionFactory { Uri = new Uri(address), AutomaticRecoveryEnabled = false }.CreateConnectionAsync();
        var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        var quorum = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
        await channel.ExchangeDeclareAsync(Topology.EventsExchange, ExchangeType.Topic, durable: true);
        await channel.QueueDeclareAsync(Topology.MeasurementsQueue, durable: true, exclusive: false, autoDelete: false, quorum);
        await channel.QueueDeclareAsync(Subscription, durable: true, exclusive: false, autoDelete: false, quorum);
        await channel.QueueBindAsync(Subscription, Topology.EventsExchange, "#");

        var client = new BrokerClient(connection, channel);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            client.events.Enqueue((delivery.RoutingKey, delivery.Body.ToArray(), delivery.BasicProperties.Persistent));
            return Task.CompletedTask;
        };
        await (listen ? channel.BasicConsumeAsync(Subscription, autoAck: true, consumer) : Task.CompletedTask);
        return client;
    }

    public Task SendAsync(Submission submission) => SendAsync(JsonSerializer.SerializeToUtf8Bytes(submission, MessageJson.Options));

    public Task SendAsync(string body, BasicProperties? properties = null) => SendAsync(Encoding.UTF8.GetBytes(body), properties);

    public async Task SendAsync(byte[] body, BasicProperties? properties = null) =>
        await Channel.BasicPublishAsync("", Topology.MeasurementsQueue, mandatory: true, properties ?? new() { Persistent = true }, body);

    /// <summary>Takes every waiting submission and gives it back, as so many workers that died would have.</summary>
    public async Task WearAsync(int deliveries)
    {
        var waiting = await Channel.MessageCountAsync(Topology.MeasurementsQueue);
        for (var delivery = 0; delivery < deliveries; delivery++)
        {
            await using (var doomed = await connection.CreateChannelAsync())
            {
                while (await doomed.BasicGetAsync(Topology.MeasurementsQueue, autoAck: false) is not null)
                {
                }
            }

            await Wait.UntilAsync("they are back", async () => await Channel.MessageCountAsync(Topology.MeasurementsQueue) == waiting);
        }
    }

    public async Task<bool> IsConsumedAsync() => await Channel.ConsumerCountAsync(Topology.MeasurementsQueue) > 0;

    /// <summary>The events so far whose routing keys start so.</summary>
    public List<T> Received<T>(string routingKey) =>
    [
        .. events.Where(one => one.RoutingKey.StartsWith(routingKey, StringComparison.Ordinal))
            .Select(one => JsonSerializer.Deserialize<T>(one.Body, MessageJson.Options)!),
    ];

    /// <summary>Waits until there are at least so many, and gives them all.</summary>
    public async Task<List<T>> ReceiveAsync<T>(string routingKey, int count = 1)
    {
        await Wait.UntilAsync($"{count} of {routingKey} have come", () =>
            events.Count(one => one.RoutingKey.StartsWith(routingKey, StringComparison.Ordinal)) >= count);
        return Received<T>(routingKey);
    }

    public Task<List<SubmissionProcessed>> ReceiptsAsync(int count = 1) =>
        ReceiveAsync<SubmissionProcessed>(Topology.SubmissionProcessedKey, count);

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
