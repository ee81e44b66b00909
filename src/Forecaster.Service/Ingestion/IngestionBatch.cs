using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Flags;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>A unit of work: one attempt to ingest some submissions, with what was read for them and all that they change.</summary>
internal sealed class IngestionBatch(SeenSubmissions seen, Dictionary<string, RegionRecord> records)
{
    // A receipt has to fit in a message, however many entries are rejected.
    private const int MaxReasons = 5000;

    // A body over the size limit can never be accepted, so only this much of its start is kept, for an operator to identify it by.
    private const int OversizedBytesKept = 1024 * 1024;

    private static readonly Refusal Conflict =
        new(RefusalKind.Conflict, "conflict: this source and id were seen before with other content; use a new id");

    private static readonly Refusal ChangedMeanwhile =
        new(RefusalKind.Conflict, "Somebody has just changed this region, so nothing was stored. Look at it, and try again.");

    private readonly Dictionary<Guid, (SubmissionRow Row, SubmissionProcessed Receipt, CheckedSubmission Content)> accepted = [];
    private readonly List<IngestionResult> results = [];
    private readonly List<RegionEntryRow> entries = [];
    private readonly List<(KeptMessage Message, byte[] Body)> kept = [];
    private readonly List<long> resent = [];
    private readonly HashSet<string> oversizedFamilies = [];
    private BatchFlags? flags;
    private List<FoundFault> faults = [];
    private bool hasReadSiblings;
    private bool hasPrecondition;

    /// <summary>The regions that the submissions bear on, by key.</summary>
    public IReadOnlyDictionary<string, RegionRecord> Records => records;

    /// <summary>One for each submission taken, in their order. The receipts are complete after <see cref="Correct"/>.</summary>
    public List<IngestionResult> Results => results.ConvertAll(result =>
        accepted.TryGetValue(result.Receipt.EventId, out var one) ? result with { Receipt = one.Receipt } : result);

    /// <summary>
    /// Whether its results may depend on regions that it reads and does not write, as when it decides holds, checks assumptions or changes
    /// a parent. Optimistic concurrency cannot detect a change to such a region.
    /// </summary>
    public bool DependsOnUnwrittenRegions => records.Values.Any(record => record.IsInDoubt) || hasReadSiblings || hasPrecondition
        || accepted.Values.Any(one => one.Content.FamilyAssignments is not [])
        || accepted.Values.Any(one => one.Content.Regions.Any(sent => sent.Assumptions is not null || sent.Parent is not null));

    /// <summary>The flags to publish.</summary>
    public IReadOnlyList<MeasurementFlagged> FlagEvents => flags?.Events ?? [];

    public static async Task<IngestionBatch> LoadAsync(Session session, IReadOnlyList<IncomingSubmission> submissions)
    {
        var seen = await SeenSubmissions.LoadAsync(session, submissions);
        var entries = submissions
            .Where(one => one.Resends is not null || seen.Find(one).Earlier is null)
            .SelectMany(one => one.Checked?.Regions ?? [])
            .ToLookup(region => region.Key);
        var records = await session.LoadRegionsAsync(entries.Select(group => group.Key), FirstYear);
        await session.LoadAncestorsAsync(records, entries.SelectMany(group => group).Select(region => region.Parent), FirstYear);
        var formerKeys = entries.Where(group => !records.ContainsKey(group.Key)).SelectMany(group => group)
            .SelectMany(ReceiptAnnotator.FormerKeys);
        var successors = entries.SelectMany(group => group).SelectMany(region => region.Successors ?? []).Select(RegionKey.Of);
        var checkedKeys = submissions.Select(one => one.Precondition?.Key).OfType<string>();
        await session.LoadMissingAsync(records, [.. formerKeys.Union(successors).Union(checkedKeys)], FirstYear);
        if (entries.Where(group => group.Any(region => region.Assumptions is not null)).ToList() is [_, ..] assuming)
        {
            await session.LoadForAssumptionsAsync(records, assuming.Select(group => group.Key), FirstYear);
        }

        var batch = new IngestionBatch(seen, records);
        foreach (var head in submissions.SelectMany(one => one.Checked?.FamilyAssignments ?? []).Select(one => one.HeadKey).Distinct())
        {
            await batch.LoadFamilyAsync(session, head);
        }

        return batch;

        int FirstYear(RegionRecord region) => region.FirstYearNeeded(entries[region.Key]);
    }

    /// <param name="now">It is later than the arrival of a message that has waited, or has been kept and sent again.</param>
    public void Take(IncomingSubmission submission, DateTime arrivedAt, DateTime now)
    {
        submission = submission.Checked switch
        {
            null or { FamilyAssignments: [] } => submission,
            var valid when valid.FamilyAssignments.Any(one => oversizedFamilies.Contains(one.HeadKey)) => submission.Refused(
                RefusalKind.TooLarge,
                $"more than {FamilyAssignment.MostRegions} regions lie within one that is assigned: take its parts in turn"),
            var valid => submission with { Checked = FamilyAssignment.Expand(valid, records) },
        };
        foreach (var sent in submission.Checked?.Regions ?? [])
        {
            sent.RankedAt = records.GetValueOrDefault(sent.Key) is { } record ? FutureReports.TimeToOutrank(sent, record, now) : null;
        }

        hasPrecondition |= submission.Precondition is not null;
        results.Add(ResultOf(submission, arrivedAt));
    }

    /// <summary>Decides the holds, and finds the faults that siblings' counts share. Most batches need no reading for that.</summary>
    public async Task ReviewAsync(Database database, bool isHolding, CancellationToken cancellation)
    {
        var family = new FamilyCheck(records);
        hasReadSiblings = family.NeedsSource;
        faults = hasReadSiblings || records.Values.Any(HoldCheck.IsNeeded)
            ? await database.ReadAsync(session => ReviewAsync(new StoredRegions(session)), cancellation)
            : await family.FindAsync(new MemoryRegions(records));

        async Task<List<FoundFault>> ReviewAsync(IRegionSource source)
        {
            await new HoldCheck(isHolding).DecideAsync(source, records.Values, records);
            return await family.FindAsync(source);
        }
    }

    /// <summary>
    /// Updates the filters, flags outliers and completes the receipts. It is the costly step. Call it after the holds are decided and
    /// before the transaction, so that other writers do not wait on it.
    /// </summary>
    public void Correct(DateTimeOffset now)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = records.Count > 64 ? -1 : 1 };
        Parallel.ForEach(records.Values, options, record => record.CorrectAndFlag());
        flags = new BatchFlags(records.Values, now);
        foreach (var (key, (row, plain, content)) in accepted.ToList())
        {
            var receipt = flags.AddTo(ReceiptAnnotator.AddTo(plain, content, records, faults));
            var isPlain = receipt is { Rejected: [], Notes: [], Flagged: [], Held: 0 };
            var json = isPlain ? null : JsonSerializer.Serialize(receipt, MessageJson.Options);
            accepted[key] = (row with { Held = receipt.Held, Receipt = json }, receipt, content);
        }
    }

    public async Task SaveAsync(Session session)
    {
        await session.SaveRegionsAsync(records.Values);
        await session.AddSubmissionsAsync(accepted.Values.Select(one => one.Row));
        await session.AddEntriesAsync(entries);
        await session.AddFlagsAsync(flags?.Rows ?? []);
        await session.AddFamilyFaultsAsync(faults);
        foreach (var id in resent)
        {
            await session.DiscardKeptMessageAsync(id);
        }

        foreach (var (message, body) in kept)
        {
            await session.KeepMessageAsync(message, body);
        }
    }

    // A new model replays all of a series' counts.
    private async Task LoadFamilyAsync(Session session, string head)
    {
        if (await session.KeysWithinAsync(head, FamilyAssignment.MostRegions) is not { } keys)
        {
            oversizedFamilies.Add(head);
            return;
        }

        await session.LoadMissingAsync(records, keys, _ => Series.Replay);
        await session.LoadWholeAsync(keys.Select(records.GetValueOrDefault).OfType<RegionRecord>());
    }

    private IngestionResult ResultOf(IncomingSubmission submission, DateTime arrivedAt)
    {
        var (key, earlier) = seen.Find(submission);
        if (submission.Resends is { } keptId)
        {
            resent.Add(keptId);
            (key, earlier) = (earlier is null ? key : Guid.CreateVersion7(), null);
        }

        if (submission.Checked is not { } valid)
        {
            return Refuse(submission, submission.Refusal!, arrivedAt);
        }

        if (submission.Sender is { Regions: not null } office && AccessViolation(office, valid, isNew: earlier is null) is { } reason)
        {
            return Refuse(submission with { Body = null }, new(RefusalKind.Forbidden, $"{reason} Nothing was stored."), arrivedAt);
        }

        if (earlier is null && submission.Precondition is var (region, version) && !IsAt(region, version))
        {
            // Its sender is waiting for the reply, so there is nothing to keep for an operator.
            return Refuse(submission with { Body = null }, ChangedMeanwhile, arrivedAt);
        }

        return earlier is null ? Accept(submission with { Key = key }, valid, arrivedAt)
            : earlier.Fingerprint == submission.Fingerprint ? new IngestionResult(SeenSubmissions.ReceiptOf(earlier)) { IsRepeat = true }
            : Refuse(submission, Conflict, arrivedAt);
    }

    // An earlier submission of this batch has changed a region without raising its version yet.
    private bool IsAt(string key, int version) =>
        records.GetValueOrDefault(key)?.Version == version && !entries.Exists(entry => entry.RegionKey == key);

    /// <summary>Why the sender's key may not make these changes, or null if it may.</summary>
    private string? AccessViolation(Office office, CheckedSubmission valid, bool isNew) => valid.Regions
        .Select(sent => office.Forbids(sent) ?? (isNew && records.GetValueOrDefault(sent.Key)?.Details is { } stored
            ? office.Forbids(stored, sent.Parent ?? stored.Parent, sent.EndedIn ?? stored.EndedIn)
            : null))
        .FirstOrDefault(reason => reason is not null);

    private IngestionResult Accept(IncomingSubmission submission, CheckedSubmission valid, DateTime arrivedAt)
    {
        var receipt = valid.Apply(RecordFor, records.Values, submission.Key, arrivedAt) with { SubmissionId = submission.Name };
        var row = submission.ToRow(receipt, arrivedAt);
        var cycles = receipt.Rejected.Where(one => one.List == SubmissionList.Regions).Select(one => one.Index).ToHashSet();
        var clashing = receipt.Rejected.Where(one => one.IsAssumption is true).Select(one => one.Index).ToHashSet();
        foreach (var sent in valid.Regions)
        {
            // Even entries that change nothing are recorded. The region's version is raised, so that a concurrent undo which has not seen
            // them gets a conflict.
            records[sent.Key].Touch();
            var body = EntryBody.Write(sent, withParent: !cycles.Contains(sent.ParentIndex), clashing);
            entries.Add(new RegionEntryRow(sent.Key, records[sent.Key].Version + 1, accepted.Count, row.SubmissionKey, body));
        }

        if (receipt.Rejected is [var first, ..])
        {
            var shortened = receipt.Rejected.Select((one, i) => i < MaxReasons ? one : one with { Reason = "rejected" });
            receipt = receipt with { Rejected = [.. shortened] };
            Keep(submission, receipt, $"{receipt.Rejected.Count} rejected, the first at index {first.Index}: {first.Reason}", arrivedAt);
        }

        seen.Add(row);
        accepted[submission.Key] = (row, receipt, valid);
        return new IngestionResult(receipt);
    }

    // A refused submission does not use up its id, so the sender can correct it and send it again.
    private IngestionResult Refuse(IncomingSubmission submission, Refusal refusal, DateTime arrivedAt)
    {
        var receipt = new SubmissionProcessed
        {
            EventId = Guid.CreateVersion7(),
            SubmissionId = submission.Name,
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
            kept.Add((message, body.Length > Limits.SubmissionBytes ? body[..OversizedBytesKept] : body));
        }
    }

    private RegionRecord RecordFor(RegionEntries sent)
    {
        if (!records.TryGetValue(sent.Key, out var record))
        {
            records[sent.Key] = record = new RegionRecord(sent.Key, sent.Region);
        }

        record.Details = record.Details.IsRemoved ? new RegionDetails(sent.Region) : record.Details;
        return record;
    }
}
