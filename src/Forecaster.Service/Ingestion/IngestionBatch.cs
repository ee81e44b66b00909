using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Flags;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>One attempt at some submissions: what was read for them, and all that they change.</summary>
internal sealed class IngestionBatch(Dictionary<string, SubmissionRow> seen, Dictionary<string, RegionRecord> records)
{
    // A receipt has to fit in a message, however many entries are rejected.
    private const int MostReasons = 5000;

    // A body past the limit can never be taken, so its start is kept to know it by.
    private const int KeptOfOversized = 1024 * 1024;

    private static readonly Refusal Conflict =
        new(RefusalKind.Conflict, "conflict: this source and id were seen before with other content; use a new id");

    private readonly Dictionary<Guid, (SubmissionRow Row, SubmissionProcessed Receipt)> accepted = [];
    private readonly List<IngestionResult> results = [];
    private readonly List<(KeptMessage Message, byte[] Body)> kept = [];
    private readonly List<long> resent = [];
    private BatchFlags? flags;

    /// <summary>One for each submission taken, in their order. The receipts have their flags after <see cref="Correct"/>.</summary>
    public List<IngestionResult> Results => results.ConvertAll(result =>
        accepted.TryGetValue(result.Receipt.EventId, out var one) ? result with { Receipt = one.Receipt } : result);

    /// <summary>The flags to publish.</summary>
    public IReadOnlyList<MeasurementFlagged> News => flags?.News ?? [];

    public static async Task<IngestionBatch> LoadAsync(Session session, IReadOnlyList<IncomingSubmission> submissions)
    {
        // Keys made on arrival are looked up too: a commit may have gone through though its reply was lost.
        var found = await session.FindSubmissionsAsync(submissions.Select(one => one.Key).Distinct());
        var seen = found.ToDictionary(row => row.SubmissionKey);
        var entries = submissions
            .Where(one => one.Resends is not null || !seen.ContainsKey(one.Key.ToString()))
            .SelectMany(one => one.Checked?.Regions ?? [])
            .ToLookup(region => region.Key);
        var records = await session.LoadRegionsAsync(entries.Select(group => group.Key), FirstYear);
        await session.LoadAncestorsAsync(records, entries.SelectMany(group => group).Select(region => region.Parent), FirstYear);
        return new IngestionBatch(seen, records);

        int FirstYear(RegionRecord region) => region.FirstYearNeeded(entries[region.Key]);
    }

    public void Take(IncomingSubmission submission, DateTime arrivedAt) => results.Add(ResultOf(submission, arrivedAt));

    /// <summary>The costly step. It comes before the transaction, so that other writers do not wait on it.</summary>
    public void Correct(DateTimeOffset now)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = records.Count > 64 ? -1 : 1 };
        Parallel.ForEach(records.Values, options, record => record.CorrectAndReview());
        flags = new BatchFlags(records.Values, now);
        foreach (var (key, (row, receipt)) in accepted.ToList())
        {
            var flagged = flags.AddTo(receipt);
            var isPlain = flagged is { Rejected: [], Notes: [], Flagged: [] };
            accepted[key] = (isPlain ? row : row with { Receipt = JsonSerializer.Serialize(flagged, MessageJson.Options) }, flagged);
        }
    }

    public async Task SaveAsync(Session session)
    {
        await session.SaveRegionsAsync(records.Values);
        await session.AddSubmissionsAsync(accepted.Values.Select(one => one.Row));
        await session.AddFlagsAsync(flags?.Rows ?? []);
        foreach (var id in resent)
        {
            await session.DiscardKeptMessageAsync(id);
        }

        foreach (var (message, body) in kept)
        {
            await session.KeepMessageAsync(message, body);
        }
    }

    private IngestionResult ResultOf(IncomingSubmission submission, DateTime arrivedAt)
    {
        if (submission.Resends is { } keptId)
        {
            resent.Add(keptId);
            submission = seen.ContainsKey(submission.Key.ToString()) ? submission with { Key = Guid.CreateVersion7() } : submission;
        }

        if (submission.Checked is not { } valid)
        {
            return Refuse(submission, submission.Refusal!, arrivedAt);
        }

        if (!seen.TryGetValue(submission.Key.ToString(), out var earlier))
        {
            return Accept(submission, valid, arrivedAt);
        }

        return earlier.Fingerprint == submission.Fingerprint
            ? new IngestionResult(ReceiptOf(earlier)) { IsRepeat = true }
            : Refuse(submission, Conflict, arrivedAt);
    }

    private static SubmissionProcessed ReceiptOf(SubmissionRow row) => row.Receipt is { } json
        ? JsonSerializer.Deserialize<SubmissionProcessed>(json, MessageJson.Options)!
        : new SubmissionProcessed
        {
            EventId = Guid.Parse(row.SubmissionKey),
            SubmissionId = row.SubmissionId ?? row.SubmissionKey,
            Source = row.Source,
            Added = row.Added,
            Revised = row.Revised,
            Unchanged = row.Unchanged,
            Notes = row.Rejected == 0 ? [] : [$"{row.Rejected} entries were rejected, too long ago for the reasons to be on record"],
        };

    private IngestionResult Accept(IncomingSubmission submission, CheckedSubmission valid, DateTime arrivedAt)
    {
        var receipt = valid.Apply(RecordFor, submission.Key, arrivedAt);
        if (receipt.Rejected is [var first, ..])
        {
            var shortened = receipt.Rejected.Select((one, i) => i < MostReasons ? one : one with { Reason = "rejected" });
            receipt = receipt with { Rejected = [.. shortened] };
            Keep(submission, receipt, $"{receipt.Rejected.Count} rejected, the first at index {first.Index}: {first.Reason}", arrivedAt);
        }

        var row = new SubmissionRow
        {
            SubmissionKey = submission.Key.ToString(),
            Source = submission.Source,
            SubmissionId = submission.Id,
            Fingerprint = submission.Fingerprint,
            ReceivedAt = arrivedAt,
            Added = receipt.Added,
            Revised = receipt.Revised,
            Unchanged = receipt.Unchanged,
            Rejected = receipt.Rejected.Count,
        };
        accepted[submission.Key] = (seen[row.SubmissionKey] = row, receipt);
        return new IngestionResult(receipt);
    }

    // A refusal does not use up the id, so the sender can mend the submission and send it again.
    private IngestionResult Refuse(IncomingSubmission submission, Refusal refusal, DateTime arrivedAt)
    {
        var receipt = new SubmissionProcessed
        {
            EventId = Guid.CreateVersion7(),
            SubmissionId = submission.Id ?? submission.Key.ToString(),
            Source = submission.Source,
            Error = refusal.Reason,
        };
        Keep(submission, receipt, refusal.Reason, arrivedAt);
        return new IngestionResult(receipt, refusal.Kind);
    }

    private void Keep(IncomingSubmission submission, SubmissionProcessed receipt, string reason, DateTime arrivedAt)
    {
        if (submission.Body is { } body)
        {
            var message = new KeptMessage
            {
                ReceivedAt = arrivedAt,
                Source = receipt.Source,
                SubmissionId = receipt.SubmissionId,
                Reason = reason,
                Size = body.Length,
            };
            kept.Add((message, body.Length > Limits.SubmissionBytes ? body[..KeptOfOversized] : body));
        }
    }

    private RegionRecord RecordFor(RegionEntries entries)
    {
        if (!records.TryGetValue(entries.Key, out var record))
        {
            records[entries.Key] = record = new RegionRecord(entries.Key, entries.Region);
        }

        return record;
    }
}
