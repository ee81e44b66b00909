using Forecaster.Contracts;
using Forecaster.Service.Messaging;
using RabbitMQ.Client;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Puts a copy of a message at the back of the measurements queue, where its count of deliveries starts again.
/// It has a connection of its own, since an alarm would block the consumer's acknowledgements along with it.
/// </summary>
internal sealed class Requeuer(Broker broker) : IDisposable
{
    private const string ArrivalHeader = "forecaster-arrived-at";

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim connecting = new(1);
    private readonly PublishingConnection connection = new(broker, "requeue");
    private IChannel? channel;

    /// <summary>Whether the message nears the 20 deliveries after which RabbitMQ 4 drops it.</summary>
    public static bool IsWorn(IReadOnlyBasicProperties properties) => Header(properties, "x-delivery-count") >= 5;

    /// <summary>A copy ranks as of its first arrival, so that it cannot undo a revision that was sent after it.</summary>
    public static DateTime FirstArrival(IReadOnlyBasicProperties properties, DateTime now) =>
        Header(properties, ArrivalHeader) is > 0 and var ticks && ticks < now.Ticks ? new DateTime(ticks, now.Kind) : now;

    /// <summary>Once this has ended, the broker has the copy, and the message itself may be acknowledged.</summary>
    public async Task RequeueAsync(byte[] body, DateTime arrivedAt, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(LongestWait);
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
