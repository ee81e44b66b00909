using Forecaster.Core.Editions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Editions;

internal static class EditionStore
{
    /// <summary>The kinds of an edition's files.</summary>
    public const string Content = "content", ForecastRows = "forecasts", CountRows = "counts";

    private const string AllSql = "SELECT * FROM editions ORDER BY drafted_at DESC, name_key";
    private const string ScheduledSql = $"SELECT * FROM editions WHERE state = '{EditionState.Scheduled}'";
    private const string ByNameSql = "SELECT * FROM editions WHERE name_key = @nameKey";
    private const string FileSql = "SELECT body FROM edition_files WHERE edition_id = @EditionId AND kind = @kind";
    private const string InsertFileSql = "INSERT INTO edition_files (edition_id, kind, body) VALUES (@EditionId, @kind, @body)";
    private const string InsertSql = """
        INSERT INTO editions (name_key, name, edition_id, state, revision, summary, checksum, drafted_at, drafted_by)
        VALUES (@NameKey, @Name, @EditionId, @State, @Revision, @Summary, @Checksum, @DraftedAt, @DraftedBy)
        """;

    private const string AsRead = "name_key = @NameKey AND edition_id = @EditionId AND revision = @Revision";
    private const string UpdateSql = $"""
        UPDATE editions SET state = @State, revision = revision + 1, release_at = @ReleaseAt, released_at = @ReleasedAt,
            released_by = @ReleasedBy, override_reason = @OverrideReason, withdrawn_at = @WithdrawnAt, withdrawn_by = @WithdrawnBy,
            withdrawal_reason = @WithdrawalReason
        WHERE {AsRead}
        """;

    private const string DeleteSql = $"DELETE FROM editions WHERE {AsRead}";
    private const string DeleteFilesSql = "DELETE FROM edition_files WHERE edition_id = @EditionId";

    /// <summary>The newest first.</summary>
    public static Task<List<EditionRow>> EditionsAsync(this Session session) => session.QueryAsync<EditionRow>(AllSql);

    public static Task<List<EditionRow>> ScheduledEditionsAsync(this Session session) => session.QueryAsync<EditionRow>(ScheduledSql);

    public static Task<EditionRow?> EditionAsync(this Session session, string name) =>
        session.FirstAsync<EditionRow>(ByNameSql, new { nameKey = name.ToLowerInvariant() });

    /// <returns>Null if the draft has just been discarded.</returns>
    public static Task<byte[]?> EditionFileAsync(this Session session, EditionRow edition, string kind) =>
        session.FirstAsync<byte[]>(FileSql, new { edition.EditionId, kind });

    public static async Task AddEditionAsync(this Session session, EditionRow edition, IEnumerable<(string Kind, byte[] Body)> files)
    {
        await session.ExecuteAsync(InsertSql, edition);
        foreach (var (kind, body) in files)
        {
            await session.ExecuteAsync(InsertFileSql, new { edition.EditionId, kind, body });
        }
    }

    /// <exception cref="StoreConflictException">It has changed since it was read.</exception>
    public static async Task UpdateEditionAsync(this Session session, EditionRow edition) =>
        CheckUnchanged(await session.ExecuteAsync(UpdateSql, edition));

    /// <inheritdoc cref="UpdateEditionAsync"/>
    public static async Task DeleteEditionAsync(this Session session, EditionRow edition)
    {
        CheckUnchanged(await session.ExecuteAsync(DeleteSql, edition));
        await session.ExecuteAsync(DeleteFilesSql, edition);
    }

    private static void CheckUnchanged(int rows)
    {
        if (rows != 1)
        {
            throw new StoreConflictException();
        }
    }
}
