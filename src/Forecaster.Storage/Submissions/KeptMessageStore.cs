using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Submissions;

/// <summary>The bodies of messages that were refused in whole or in part. They stay until an operator deals with them.</summary>
internal static class KeptMessageStore
{
    private const string InsertSql = """
        INSERT INTO kept_messages (received_at, source, submission_id, reason, size, body)
        VALUES (@ReceivedAt, @Source, @SubmissionId, @Reason, @Size, @body)
        """;

    private const string ListSql = """
        SELECT id, received_at, source, submission_id, reason, size FROM kept_messages
        WHERE id < @beforeId ORDER BY id DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string BodySql = "SELECT body FROM kept_messages WHERE id = @id";
    private const string DeleteSql = "DELETE FROM kept_messages WHERE id = @id";

    public static Task KeepMessageAsync(this Session session, KeptMessage message, byte[] body) => session.ExecuteAsync(
        InsertSql, new { message.ReceivedAt, message.Source, message.SubmissionId, message.Reason, message.Size, body });

    /// <summary>The newest first.</summary>
    public static Task<List<KeptMessage>> KeptMessagesAsync(this Session session, int limit, long beforeId = long.MaxValue) =>
        session.QueryAsync<KeptMessage>(ListSql, new { limit, beforeId });

    public static Task<byte[]?> KeptBodyAsync(this Session session, long id) => session.FirstAsync<byte[]>(BodySql, new { id });

    public static async Task<bool> DiscardKeptMessageAsync(this Session session, long id) =>
        await session.ExecuteAsync(DeleteSql, new { id }) > 0;
}

internal sealed record KeptMessage
{
    public long Id { get; init; }
    public DateTime ReceivedAt { get; init; }
    public string? Source { get; init; }
    public required string SubmissionId { get; init; }
    public required string Reason { get; init; }

    /// <summary>Of the body as it came, in bytes.</summary>
    public int Size { get; init; }
}
