using System.Text.Json;
using System.Threading.Channels;
using Forecaster.Contracts;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Examples;

/// <summary>
/// Keeps a <see cref="Mirror"/> in step. With a broker, changes arrive at once, and without one it asks every minute. Leave the broker out
/// if the API key is for some regions only, since the events are of all regions.
/// </summary>
internal static class MirrorWorker
{
    private static readonly TimeSpan Poll = TimeSpan.FromMinutes(1);

    public static async Task RunAsync(Mirror mirror, Uri? broker)
    {
        while (true)
        {
            try
            {
                var events = Channel.CreateBounded<(string RoutingKey, byte[] Body)>(
                    new BoundedChannelOptions(1000) { FullMode = BoundedChannelFullMode.DropOldest });
                await using var connection = broker is null ? null : await SubscribeAsync(broker, events.Writer);
                await FollowAsync(mirror, events.Reader);
            }
            catch (Exception exception)
            {
                // The service or the broker is away, and nothing is lost by waiting.
                await Console.Error.WriteLineAsync($"Trying again shortly: {exception.Message}");
                await Task.Delay(TimeSpan.FromSeconds(2));
            }
        }
    }

    private static async Task FollowAsync(Mirror mirror, ChannelReader<(string RoutingKey, byte[] Body)> events)
    {
        for (var mayHaveMissed = true; ;)
        {
            if (mayHaveMissed)
            {
                await mirror.CatchUpAsync();
                Console.WriteLine("In step");
            }

            using var quiet = new CancellationTokenSource(Poll);
            try
            {
                var (routingKey, body) = await events.ReadAsync(quiet.Token);
                mayHaveMissed = routingKey == Topology.RunCompletedKey && Read<RunCompleted>(body).Cursor != mirror.Cursor;
                if (routingKey != Topology.RunCompletedKey)
                {
                    mirror.Take(Read<ForecastPublished>(body));
                }
            }
            catch (OperationCanceledException)
            {
                mayHaveMissed = true;
            }
        }

        static T Read<T>(byte[] body) => JsonSerializer.Deserialize<T>(body, JsonSerializerOptions.Web)!;
    }

    // The queue need not outlast this program, since it catches up over HTTP. For the same reason an event may be dropped.
    private static async Task<IConnection> SubscribeAsync(Uri broker, ChannelWriter<(string, byte[])> events)
    {
        var connection = await new ConnectionFactory { Uri = broker }.CreateConnectionAsync();
        var channel = await connection.CreateChannelAsync();
        var queue = await channel.QueueDeclareAsync();
        await channel.QueueBindAsync(queue, Topology.EventsExchange, Topology.ForecastPublishedKey("*"));
        await channel.QueueBindAsync(queue, Topology.EventsExchange, Topology.RunCompletedKey);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) => Task.FromResult(events.TryWrite((delivery.RoutingKey, delivery.Body.ToArray())));
        await channel.BasicConsumeAsync(queue, autoAck: true, consumer);
        return connection;
    }
}
