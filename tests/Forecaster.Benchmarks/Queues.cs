using System.Diagnostics;
using Forecaster.Contracts;
using Forecaster.Service.Messaging;
using Forecaster.Service.Publishing;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Forecaster.Benchmarks;

/// <summary>One virtual host, with Forecaster's queue and a durable queue in which every event waits.</summary>
internal sealed class Queues(IConnection connection, IChannel channel) : IAsyncDisposable
{
    private const string Subscription = "benchmark.events";

    public static async Task<Queues> DeclareAsync(string address)
    {
        var connection = await new Broker(address).ConnectAsync("benchmark", default);
        var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: false));
        var quorum = new Dictionary<string, object?> { ["x-queue-type"] = "quorum" };
        await channel.ExchangeDeclareAsync(Topology.EventsExchange, ExchangeType.Topic, durable: true);
        await channel.QueueDeclareAsync(Topology.MeasurementsQueue, durable: true, exclusive: false, autoDelete: false, quorum);
        await channel.QueueDeclareAsync(Subscription, durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(Subscription, Topology.EventsExchange, "#");
        return new Queues(connection, channel);
    }

    /// <summary>Persistent, and confirmed a thousand at a time.</summary>
    public async Task PublishAsync(string exchange, string routingKey, IEnumerable<byte[]> bodies)
    {
        var properties = new BasicProperties { Persistent = true, ContentType = "application/json" };
        foreach (var batch in bodies.Chunk(1000))
        {
            using var confirms = new Confirms(channel, await channel.GetNextPublishSequenceNumberAsync(), batch.Length);
            foreach (var body in batch)
            {
                await channel.BasicPublishAsync(exchange, routingKey, mandatory: false, properties, body);
            }

            await confirms.All;
        }
    }

    /// <returns>How many events there are by then.</returns>
    public async Task<uint> UntilEventsAsync(int count)
    {
        for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalMinutes < 10; await Task.Delay(50))
        {
            if (await channel.MessageCountAsync(Subscription) is var waiting && waiting >= count)
            {
                return waiting;
            }
        }

        throw new TimeoutException($"Fewer than {count} events came.");
    }

    public async Task<List<byte[]>> TakeEventsAsync(int count)
    {
        var (bodies, all) = (new List<byte[]>(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            bodies.Add(delivery.Body.ToArray());
            return Task.FromResult(bodies.Count == count && all.TrySetResult());
        };
        var tag = await channel.BasicConsumeAsync(Subscription, autoAck: true, consumer);
        await all.Task;
        await channel.BasicCancelAsync(tag);
        return bodies;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
