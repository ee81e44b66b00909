using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Submissions;

/// <summary>The record of what was submitted, which is how a repeat is known.</summary>
internal static class SubmissionStore
{
    private const string Columns = """
        submission_key, source, submission_id, fingerprint, received_at, added, revised, unchanged, rejected, receipt, store_format,
        reported_at, file_name, part_of, sent_by, scope, held
        """;

    private const string FindSql = "SELECT s.* FROM @submission_key_rows k JOIN submissions s ON s.submission_key = k.submission_key";
    private const string InsertSql = $"INSERT INTO submissions ({Columns}) SELECT {Columns} FROM @submission_rows r";
    private const string PruneSql = "UPDATE submissions SET receipt = NULL WHERE received_at < @before AND receipt IS NOT NULL";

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
    public int Held { get; init; }

    /// <summary>A submission of format 1 has no entries on record.</summary>
    public int StoreFormat { get; init; }

    /// <summary>As it was given, even if that is in the future.</summary>
    public DateTime? ReportedAt { get; init; }
    public string? FileName { get; init; }
    public string? PartOf { get; init; }

    /// <summary>The name of the API key, or the user of the command line. Null for the queue.</summary>
    public string? SentBy { get; init; }

    /// <summary>A fingerprint of the regions that the key is limited to, whose ids are their own.</summary>
    public string? Scope { get; init; }
    public DateTime? UndoneAt { get; init; }
    public string? UndoneBy { get; init; }

    /// <summary>The receipt as JSON, where it says more than the columns above and has not been pruned.</summary>
    [LongText] public string? Receipt { get; init; }
}
