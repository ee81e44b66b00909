using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;

namespace Forecaster.Storage.Browsing;

internal static class RecentSubmissions
{
    private const string RecentSql = """
        SELECT submission_key, source, submission_id, received_at, added, revised, unchanged, rejected FROM submissions
        ORDER BY received_at DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    /// <summary>The newest first, without their receipts.</summary>
    public static Task<List<SubmissionRow>> RecentSubmissionsAsync(this Session session, int limit) =>
        session.QueryAsync<SubmissionRow>(RecentSql, new { limit });
}
