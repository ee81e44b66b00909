using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Deduplication, as in an idempotent consumer: finds the stored submissions that those of a batch may repeat, and the key that each new
/// one is stored under.
/// </summary>
internal sealed class SeenSubmissions
{
    private readonly Dictionary<Guid, SubmissionRow> rows = [];

    public static async Task<SeenSubmissions> LoadAsync(Session session, IReadOnlyList<IncomingSubmission> submissions)
    {
        // Keys that were generated on arrival are looked up too, because a commit may have succeeded although its reply was lost.
        var seen = new SeenSubmissions();
        var keys = submissions.SelectMany(one => new[] { one.Key, ScopedKey(one) }).Distinct().ToList();
        while (keys is not [])
        {
            var found = await session.FindSubmissionsAsync(keys);
            found.ForEach(seen.Add);
            keys = [.. found.Where(row => row.UndoneAt is not null).Select(row => NextKey(Guid.Parse(row.SubmissionKey)))];
        }

        return seen;
    }

    /// <summary>The receipt that a submission got, as far as it is still on record.</summary>
    public static SubmissionProcessed ReceiptOf(SubmissionRow row)
    {
        var receipt = row.Receipt is { } json ? JsonSerializer.Deserialize<SubmissionProcessed>(json, MessageJson.Options)! : new()
        {
            EventId = Guid.Parse(row.SubmissionKey),
            SubmissionId = row.SubmissionId ?? row.PartOf ?? row.SubmissionKey,
            Source = row.Source,
            Added = row.Added,
            Revised = row.Revised,
            Unchanged = row.Unchanged,
            Held = row.Held,
            Notes = row.Rejected == 0 ? [] : [$"{row.Rejected} entries were rejected, too long ago for the reasons to be on record"],
        };
        return row.UndoneAt is null ? receipt : receipt with
        {
            Notes = [.. receipt.Notes, "this submission was undone, and stays so; to bring it back, send it as a file or with a new id"],
        };
    }

    public void Add(SubmissionRow row) => rows[Guid.Parse(row.SubmissionKey)] = row;

    /// <returns>The earlier submission with its source and id, or else the key that it is to have.</returns>
    public (Guid Key, SubmissionRow? Earlier) Find(IncomingSubmission submission)
    {
        var key = rows.ContainsKey(ScopedKey(submission)) || !rows.ContainsKey(submission.Key) ? ScopedKey(submission) : submission.Key;

        // An undone submission stays undone if it is redelivered, which shows as the same PartOf. A file that is sent again on purpose has
        // a new PartOf, and moves on to the next free key.
        while (submission is { PartOf: { } sending, MayFollowUndoing: true }
            && rows.GetValueOrDefault(key) is { UndoneAt: not null } undone && undone.PartOf != sending)
        {
            key = NextKey(key);
        }

        return (key, rows.GetValueOrDefault(key));
    }

    // An API key that is limited to some regions has its own namespace of ids, so that it cannot use up another office's.
    private static Guid ScopedKey(IncomingSubmission submission) => submission is { Id: not null, Sender.Scope: { } scope }
        ? Fingerprint.AsGuid(new { submission.Key, scope })
        : submission.Key;

    private static Guid NextKey(Guid undone) => Fingerprint.AsGuid(undone);
}
