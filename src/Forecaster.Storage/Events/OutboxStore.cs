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

    // By id and not by range: an earlier id may belong to a transaction that had not committed when the rows were read.
    private const string DeleteSql = "DELETE FROM outbox WHERE outbox.id IN (SELECT r.id FROM @id_rows r)";

    public static Task AddEventsAsync(this Session session, IEnumerable<EventRow> events) =>
        session.ExecuteForAsync(InsertSql, events.Select((row, place) => row with { Place = place }));

    /// <summary>The oldest first.</summary>
    public static Task<List<PendingEvent>> PendingEventsAsync(this Session session, string transport, int limit) =>
        session.QueryAsync<PendingEvent>(NextSql, new { transport, limit });

    public static Task RemoveEventsAsync(this Session session, IEnumerable<PendingEvent> events) =>
        session.ExecuteForAsync(DeleteSql, events.Select(pending => new IdRow(pending.Id)));
}

internal sealed record IdRow(long Id);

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
