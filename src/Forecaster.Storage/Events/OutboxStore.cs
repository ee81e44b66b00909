using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Events;

/// <summary>Events that are committed and not yet confirmed by the transport. A confirmed event's row is deleted.</summary>
internal static class OutboxStore
{
    // A receipt may have megabytes, so a batch is bounded by its bytes as well as by its events.
    private const long MostBytes = 8 * 1024 * 1024;

    private const string InsertSql = """
        INSERT INTO outbox (transport, event_id, routing_key, message_type, created_at, body)
        SELECT transport, event_id, routing_key, message_type, created_at, body FROM @event_rows r ORDER BY place
        """;

    private const string Page = "ORDER BY id OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY";
    private const string Untried = "FROM outbox WHERE refused = 0 AND transport = @transport";
    private const string Refused = "FROM outbox WHERE refused = 1 AND transport = @transport";
    private const string Sizes = "SELECT DATALENGTH(body)";
    private const string Events = "SELECT id, event_id, routing_key, message_type, body";

    private const string UntriedSizesSql = $"{Sizes} {Untried} {Page}";
    private const string UntriedSql = $"{Events} {Untried} {Page}";
    private const string RefusedSizesSql = $"{Sizes} {Refused} AND routing_key = @refusedKey {Page}";
    private const string RefusedSql = $"{Events} {Refused} AND routing_key = @refusedKey {Page}";
    private const string RefusedKeysSql = $"SELECT DISTINCT routing_key {Refused}";

    private const string DeleteSql = "DELETE FROM outbox WHERE id >= @first AND id <= @last";
    private const string RefuseSql = "UPDATE outbox SET refused = 1 WHERE id >= @first AND id <= @last";
    private const string DiscardSql = "DELETE FROM outbox WHERE transport = @transport";

    public static Task AddEventsAsync(this Session session, IEnumerable<EventRow> events) =>
        session.ExecuteForAsync(InsertSql, events.Select((row, place) => row with { Place = place }));

    /// <summary>The oldest first.</summary>
    /// <param name="refusedKey">Asks for the refused events with this routing key, in place of those that have not been tried.</param>
    public static async Task<List<PendingEvent>> PendingEventsAsync(
        this Session session, string transport, int limit, string? refusedKey = null)
    {
        var (sizesSql, eventsSql) = refusedKey is null ? (UntriedSizesSql, UntriedSql) : (RefusedSizesSql, RefusedSql);
        var sizes = await session.QueryAsync<long>(sizesSql, new { transport, refusedKey, limit });
        var bytes = 0L;
        limit = sizes.TakeWhile((size, place) => (bytes += size) <= MostBytes || place == 0).Count();
        return limit == 0 ? [] : await session.QueryAsync<PendingEvent>(eventsSql, new { transport, refusedKey, limit });
    }

    public static async Task<bool> HasUntriedEventsAsync(this Session session, string transport) =>
        await session.QueryAsync<long>(UntriedSizesSql, new { transport, limit = 1 }) is not [];

    public static Task<List<string>> RefusedKeysAsync(this Session session, string transport) =>
        session.QueryAsync<string>(RefusedKeysSql, new { transport });

    public static Task<int> DiscardEventsAsync(this Session session, string transport) =>
        session.ExecuteAsync(DiscardSql, new { transport });

    /// <summary>Deletes the confirmed events, and marks the refused ones. Each list is in the order of its ids.</summary>
    public static async Task SettleEventsAsync(this Session session, IEnumerable<PendingEvent> confirmed, IEnumerable<PendingEvent> refused)
    {
        await ExecuteForRangesAsync(session, DeleteSql, confirmed);
        await ExecuteForRangesAsync(session, RefuseSql, refused);
    }

    private static async Task ExecuteForRangesAsync(Session session, string sql, IEnumerable<PendingEvent> events)
    {
        // By unbroken ranges only: a missing id may belong to a transaction that had not committed when the rows were read.
        foreach (var range in events.Index().GroupBy(one => one.Item.Id - one.Index, one => one.Item.Id))
        {
            await session.ExecuteAsync(sql, new { first = range.First(), last = range.Last() });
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
