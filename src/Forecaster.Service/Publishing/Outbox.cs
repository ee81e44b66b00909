using System.Text.Json;
using System.Threading.Channels;
using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;

namespace Forecaster.Service.Publishing;

/// <summary>
/// The transactional outbox: events are stored in the transaction that causes them, and <see cref="OutboxSender"/> sends them after it
/// commits.
/// </summary>
/// <param name="transport">The name of the transport. Null for a one-off command with no broker, whose events are not stored.</param>
internal sealed class Outbox(string? transport)
{
    private readonly Channel<bool> wakes = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public string? Transport { get; } = transport;

    public EventRow Row<T>(string routingKey, Guid eventId, T message, DateTimeOffset now) => new()
    {
        Transport = Transport ?? "",
        EventId = eventId.ToString(),
        RoutingKey = routingKey,
        MessageType = typeof(T).Name,
        CreatedAt = Instant.From(now),
        Body = Transport is null ? [] : JsonSerializer.SerializeToUtf8Bytes(message, MessageJson.Options),
    };

    /// <summary>An event with an object's fields added to the end of its body.</summary>
    public static EventRow WithFields<T>(EventRow row, T fields) => row.Body is []
        ? row
        : row with
        {
            Body =
            [.. row.Body.AsSpan(..^1), (byte)',', .. JsonSerializer.SerializeToUtf8Bytes(fields, MessageJson.Options).AsSpan(1)]
        };

    public Task AddAsync(Session session, IEnumerable<EventRow> events) =>
        Transport is null ? Task.CompletedTask : session.AddEventsAsync(events);

    /// <summary>Wakes the sender. Call it after the commit, so that the events go out without waiting for the next poll.</summary>
    public void Wake() => wakes.Writer.TryWrite(true);

    /// <summary>Ends at a <see cref="Wake"/>, or when it is time to look for other workers' events.</summary>
    public async Task WaitAsync(TimeSpan poll, CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(poll);
        await ((Task)wakes.Reader.ReadAsync(timeout.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
