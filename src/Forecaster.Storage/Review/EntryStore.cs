using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Review;

/// <param name="SubmissionKey">Null for a confirmation, or for taking one back.</param>
internal sealed record RegionEntryRow(
    string RegionKey,
    [property: Repeats] int RegionVersion,
    [property: Repeats] int Place,
    [property: Repeats] string? SubmissionKey,
    [property: LongText] string Body);

/// <param name="Recorder">Writes them as their submission did. Null for a confirmation.</param>
internal sealed record PastEntries(RegionEntries Entries, EntryRecorder? Recorder, DateTime? UndoneAt);

/// <summary>
/// All that was ever said of each region, in order. The other tables keep only what changed something,
/// but a value that was merely repeated stands once the submission that first brought it is undone.
/// </summary>
internal static class EntryStore
{
    private const string Columns = "region_key, region_version, place, submission_key, body";
    private const string InsertSql = $"INSERT INTO region_entries ({Columns}) SELECT {Columns} FROM @region_entry_rows r";

    private const string ReadSql = """
        SELECT e.*, s.source, s.submission_id, s.reported_at, s.received_at, s.undone_at
        FROM @region_key_rows k JOIN region_entries e ON e.region_key = k.region_key
        LEFT JOIN submissions s ON s.submission_key = e.submission_key
        """;

    public static Task AddEntriesAsync(this Session session, IEnumerable<RegionEntryRow> rows) => session.ExecuteForAsync(InsertSql, rows);

    /// <summary>By the key of the region, the earliest first.</summary>
    public static async Task<ILookup<string, PastEntries>> EntriesAsync(this Session session, IEnumerable<RegionKeyRow> keys) =>
        (await session.QueryForAsync<RegionKeyRow, ReadRow>(ReadSql, keys))
        .OrderBy(row => (row.RegionVersion, row.Place))
        .ToLookup(row => row.RegionKey, row => new PastEntries(EntryBody.Read(row.RegionKey, row.Body), Recorder(row), row.UndoneAt));

    private static EntryRecorder? Recorder(ReadRow row) => row is { SubmissionKey: { } key, ReceivedAt: { } arrivedAt }
        ? new EntryRecorder(Guid.Parse(key), row.Source, hasId: row.SubmissionId is not null, row.ReportedAt, arrivedAt)
        : null;

    private sealed record ReadRow
    {
        public required string RegionKey { get; init; }
        public int RegionVersion { get; init; }
        public int Place { get; init; }
        public string? SubmissionKey { get; init; }
        public required string Body { get; init; }
        public string? Source { get; init; }
        public string? SubmissionId { get; init; }
        public DateTime? ReportedAt { get; init; }
        public DateTime? ReceivedAt { get; init; }
        public DateTime? UndoneAt { get; init; }
    }
}
