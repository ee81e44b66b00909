using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Events;

/// <summary>Events that are committed and not yet confirmed by the transport. A confirmed event's row is deleted.</summary>
internal static class OutboxStore
{
    private const string InsertSql = """
        INSERT INTO outbox (transport, event_id, routing_key, message_type, created_at, body)
        SELECT transport, event_id, routing_key, message_type, created_at, body FROM @event_rows r ORDER BY place
        """;

    private const string NextSql = """
        SELECT id, event_id, routing_key, message_type, body FROM outbox
        WHERE transport = @transport ORDER BY id OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string DeleteSql = "DELETE FROM outbox WHERE id >= @first AND id <= @last";

    private const string DiscardSql = "DELETE FROM outbox WHERE transport = @transport";

    public static Task AddEventsAsync(this Session session, IEnumerable<EventRow> events) =>
        session.ExecuteForAsync(InsertSql, events.Select((row, place) => row with { Place = place }));

    /// <summary>The oldest first.</summary>
    public static Task<List<PendingEvent>> PendingEventsAsync(this Session session, string transport, int limit) =>
        session.QueryAsync<PendingEvent>(NextSql, new { transport, limit });

    public static Task<int> DiscardEventsAsync(this Session session, string transport) =>
        session.ExecuteAsync(DiscardSql, new { transport });

    /// <param name="events">In the order of their ids.</param>
    public static async Task RemoveEventsAsync(this Session session, IEnumerable<PendingEvent> events)
    {
        // By unbroken ranges only: a missing id may belong to a transaction that had not committed when the rows were read.
        foreach (var range in events.Index().GroupBy(one => one.Item.Id - one.Index, one => one.Item.Id))
        {
            await session.ExecuteAsync(DeleteSql, new { first = range.First(), last = range.Last() });
        }
    }
}

internal sealed record EventRow
{
    /// <summary>Keeps the order of events that are added together.</summary>
    public int Place { get; init; }

    /// <summary>Only a worker on this transport sends it, so one started without its broker cannot swallow the backlog.</summary>
    public required string Transport { get; init; }
    public required string EventId { get; init; }
    public required string RoutingKey { get; init; }
    public required string MessageType { get; init; }
    public DateTime CreatedAt { get; init; }
    public required byte[] Body { get; init; }
}

internal sealed record PendingEvent
{
    public long Id { get; init; }
    public required string EventId { get; init; }
    public required string RoutingKey { get; init; }
    public required string MessageType { get; init; }
    public required byte[] Body { get; init; }
}
