using Forecaster.Core;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Submissions;

/// <summary>A submission as its sender knows it: a file is one, however it was split.</summary>
/// <param name="Held">How many of its counts were held when it came.</param>
internal sealed record ListedSubmission(
    string SubmissionId, DateTimeOffset ReceivedAt, int Added, int Revised, int Unchanged, int Held, int Rejected)
{
    public string? Source { get; init; }

    public string? FileName { get; init; }

    /// <summary>The name of the API key that sent it, or the user of the command line. Absent where it came by the queue.</summary>
    public string? Key { get; init; }

    public DateTimeOffset? UndoneAt { get; init; }

    public string? UndoneBy { get; init; }

    /// <summary>In the reply to an undoing: the ids of other submissions, by which some of the same counts still stand.</summary>
    public IReadOnlyList<string>? Copies { get; init; }

    /// <summary>In the reply to an undoing: what still stands, in words.</summary>
    public string? Note { get; init; }

    public static ListedSubmission Of(IEnumerable<SubmissionRow> whole)
    {
        var parts = whole.OrderBy(row => row.ReceivedAt).ToList();
        var (first, last) = (parts[0], parts[^1]);
        return new ListedSubmission(
            first.SubmissionId ?? first.PartOf ?? first.SubmissionKey,
            Instant.ToOffset(first.ReceivedAt),
            parts.Sum(row => row.Added),
            parts.Sum(row => row.Revised),
            parts.Sum(row => row.Unchanged),
            parts.Sum(row => row.Held),
            parts.Sum(row => row.Rejected))
        {
            Source = first.Source,
            FileName = first.FileName,
            Key = first.SentBy,
            UndoneAt = last.UndoneAt is { } time ? Instant.ToOffset(time) : null,
            UndoneBy = last.UndoneBy,
        };
    }
}

/// <summary>A place in the list of submissions. The key orders those that arrived together, and an empty one is past them all.</summary>
internal readonly record struct SubmissionPosition(DateTime ReceivedAt, string SubmissionKey);

/// <summary>Finds whole submissions. Their rows come without the receipts.</summary>
internal static class WholeSubmissions
{
    private const string Select = """
        SELECT submission_key, source, submission_id, received_at, added, revised, unchanged, rejected, held, store_format, file_name,
            part_of, sent_by, scope, undone_at, undone_by
        FROM submissions
        """;

    private const string RecentSql = $"""
        {Select} WHERE received_at <= @before AND (received_at < @before OR submission_key < @afterKey)
            AND (@scope IS NULL OR scope = @scope)
        ORDER BY received_at DESC, submission_key DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string PartsSql = $"{Select} WHERE part_of = @PartOf";
    private const string NamedSql = $"{Select} WHERE submission_id = @id OR part_of = @id OR submission_key = @id";

    /// <summary>The newest first, by the arrival of their first parts.</summary>
    /// <param name="scope">Keeps to those that were sent with a key for the same regions.</param>
    public static Task<ListPage<ListedSubmission, SubmissionPosition>> RecentSubmissionsAsync(
        this Session session, int limit, string? scope = null, SubmissionPosition? after = null) =>
        NewestFirstAsync(session, limit + 1, scope, after ?? new(new DateTime(9999, 1, 1), "")).FirstPageAsync(limit);

    /// <summary>The parts of each submission that has the id, or has a part that does.</summary>
    public static async Task<List<List<SubmissionRow>>> SubmissionsNamedAsync(this Session session, string id)
    {
        // The database's collation may take ids that differ in case for one.
        var named = (await session.QueryAsync<SubmissionRow>(NamedSql, new { id }))
            .Where(row => row.SubmissionId == id || row.PartOf == id || row.SubmissionKey == id);
        var wholes = new List<List<SubmissionRow>>();
        foreach (var row in named.DistinctBy(WholeOf))
        {
            wholes.Add(await PartsAsync(session, row));
        }

        return wholes;
    }

    private static async IAsyncEnumerable<(ListedSubmission, SubmissionPosition)> NewestFirstAsync(
        Session session, int rowsAtOnce, string? scope, SubmissionPosition after)
    {
        var rows = session.PagesAsync<SubmissionRow>(RecentSql, rowsAtOnce, (last, limit) =>
            new { before = last?.ReceivedAt ?? after.ReceivedAt, afterKey = last?.SubmissionKey ?? after.SubmissionKey, scope, limit });
        var wholes = new Dictionary<(string, string?, string?), List<SubmissionRow>>();
        await foreach (var row in rows)
        {
            var parts = wholes.GetValueOrDefault(WholeOf(row)) ?? (wholes[WholeOf(row)] = await PartsAsync(session, row));
            if (parts[0].SubmissionKey == row.SubmissionKey)
            {
                yield return (ListedSubmission.Of(parts), new SubmissionPosition(row.ReceivedAt, row.SubmissionKey));
            }
        }
    }

    private static (string, string?, string?) WholeOf(SubmissionRow row) => (row.PartOf ?? row.SubmissionKey, row.Source, row.Scope);

    /// <summary>The earliest first.</summary>
    private static async Task<List<SubmissionRow>> PartsAsync(Session session, SubmissionRow part) => part.PartOf is null
        ? [part]
        : [.. (await session.QueryAsync<SubmissionRow>(PartsSql, new { part.PartOf })).Where(row => WholeOf(row) == WholeOf(part))
            .OrderBy(row => row.ReceivedAt)];
}
