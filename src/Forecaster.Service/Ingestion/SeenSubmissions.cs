using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>The earlier submissions that those of a batch may repeat, and the key that each new one is stored under.</summary>
internal sealed class SeenSubmissions
{
    private readonly Dictionary<Guid, SubmissionRow> rows = [];

    public static async Task<SeenSubmissions> LoadAsync(Session session, IReadOnlyList<IncomingSubmission> submissions)
    {
        // Keys made on arrival are looked up too: a commit may have gone through though its reply was lost.
        var seen = new SeenSubmissions();
        var keys = submissions.SelectMany(one => new[] { one.Key, OwnKey(one) }).Distinct().ToList();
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
        var key = rows.ContainsKey(OwnKey(submission)) || !rows.ContainsKey(submission.Key) ? OwnKey(submission) : submission.Key;

        // A redelivery is part of the same sending as before. A file that is sent again on purpose is part of a new one.
        while (submission is { PartOf: { } sending, MayFollowUndoing: true }
            && rows.GetValueOrDefault(key) is { UndoneAt: not null } undone && undone.PartOf != sending)
        {
            key = NextKey(key);
        }

        return (key, rows.GetValueOrDefault(key));
    }

    // A key that is limited to some regions has ids of its own, so that it cannot use up another office's.
    private static Guid OwnKey(IncomingSubmission submission) => submission is { Id: not null, Sender.Scope: { } scope }
        ? Fingerprint.AsGuid(new { submission.Key, scope })
        : submission.Key;

    private static Guid NextKey(Guid undone) => Fingerprint.AsGuid(undone);
}
