using Forecaster.Contracts;
using Forecaster.Service.Messaging;
using RabbitMQ.Client;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Republishes a message to the back of the measurements queue, which resets its delivery count. It has a connection of its own, because a
/// broker alarm blocks a publishing connection, and would block the consumer's acknowledgements on a shared one.
/// </summary>
internal sealed class Requeuer(Broker broker) : IDisposable
{
    private const string ArrivalHeader = "forecaster-arrived-at";

    private static readonly TimeSpan PublishTimeout = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim connecting = new(1);
    private readonly PublishingConnection connection = new(broker, "requeue");
    private IChannel? channel;

    /// <summary>Whether the message nears the 20 deliveries after which RabbitMQ 4 drops it.</summary>
    public static bool IsNearDeliveryLimit(IReadOnlyBasicProperties properties) => Header(properties, "x-delivery-count") >= 5;

    /// <summary>
    /// When the message first arrived, from the header of a republished copy, or else <paramref name="now"/>. A copy ranks by that time, so
    /// that it cannot overwrite a revision that was sent after it.
    /// </summary>
    public static DateTime FirstArrival(IReadOnlyBasicProperties properties, DateTime now) =>
        Header(properties, ArrivalHeader) is > 0 and var ticks && ticks < now.Ticks ? new DateTime(ticks, now.Kind) : now;

    /// <summary>Publishes a copy and waits for the broker's confirm. The original may then be acknowledged.</summary>
    public async Task RequeueAsync(byte[] body, DateTime arrivedAt, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(PublishTimeout);
        var headers = new Dictionary<string, object?> { [ArrivalHeader] = arrivedAt.Ticks };
        var properties = new BasicProperties { Persistent = true, Headers = headers };
        var open = await ChannelAsync(timeout.Token);
        await open.BasicPublishAsync(Topology.MeasurementsQueue, "", mandatory: true, properties, body, timeout.Token);
    }

    public void Dispose()
    {
        connection.Dispose();
        connecting.Dispose();
    }

    private static long Header(IReadOnlyBasicProperties properties, string name) =>
        properties.Headers is { } headers && headers.TryGetValue(name, out var value) ? value as long? ?? value as int? ?? 0 : 0;

    private async Task<IChannel> ChannelAsync(CancellationToken cancellation)
    {
        await connecting.WaitAsync(cancellation);
        try
        {
            channel = channel is { IsOpen: true } ? channel : await connection.ReopenAsync(awaitsEachConfirm: true, cancellation);
            return connection.Blocked is { } blocked ? throw blocked : channel;
        }
        finally
        {
            connecting.Release();
        }
    }
}
