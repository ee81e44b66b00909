using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Submissions;

/// <summary>The record of what was submitted, which is how a repeat is known.</summary>
internal static class SubmissionStore
{
    private const string Columns =
        "submission_key, source, submission_id, fingerprint, received_at, added, revised, unchanged, rejected, receipt";

    private const string FindSql = "SELECT s.* FROM @submission_key_rows k JOIN submissions s ON s.submission_key = k.submission_key";
    private const string InsertSql = $"INSERT INTO submissions ({Columns}) SELECT {Columns} FROM @submission_rows r";
    private const string PruneSql = "UPDATE submissions SET receipt = NULL WHERE received_at < @before AND receipt IS NOT NULL";

    private const string RecentSql = """
        SELECT submission_key, source, submission_id, received_at, added, revised, unchanged, rejected FROM submissions
        ORDER BY received_at DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    /// <summary>The newest first, without their receipts.</summary>
    public static Task<List<SubmissionRow>> RecentSubmissionsAsync(this Session session, int limit) =>
        session.QueryAsync<SubmissionRow>(RecentSql, new { limit });

    public static Task<List<SubmissionRow>> FindSubmissionsAsync(this Session session, IEnumerable<Guid> keys) =>
        session.QueryForAsync<SubmissionKeyRow, SubmissionRow>(FindSql, keys.Select(key => new SubmissionKeyRow(key.ToString())));

    public static Task AddSubmissionsAsync(this Session session, IEnumerable<SubmissionRow> rows) =>
        session.ExecuteForAsync(InsertSql, rows);

    /// <summary>Drops the text of old receipts. The rest of each row stays, so that a repeat is known however late it comes.</summary>
    public static Task<int> PruneReceiptsAsync(this Session session, DateTime before) => session.ExecuteAsync(PruneSql, new { before });
}

internal sealed record SubmissionKeyRow(string SubmissionKey);

internal sealed record SubmissionRow
{
    public required string SubmissionKey { get; init; }
    public string? Source { get; init; }
    public string? SubmissionId { get; init; }

    /// <summary>Of the content, for a submission with an id.</summary>
    public string? Fingerprint { get; init; }
    public DateTime ReceivedAt { get; init; }
    public int Added { get; init; }
    public int Revised { get; init; }
    public int Unchanged { get; init; }
    public int Rejected { get; init; }

    /// <summary>The receipt as JSON, where it says more than the columns above and has not been pruned.</summary>
    [LongText] public string? Receipt { get; init; }
}
