using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Service.Publishing;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;

namespace Forecaster.Service.Ingestion;

/// <summary>Commits submissions: their counts, the corrected states and covariances, their receipts and flags, all or nothing.</summary>
internal sealed partial class Ingestor(
    Database database, Outbox outbox, ReviewOptions review, TimeProvider clock, Telemetry telemetry, ILogger<Ingestor> logger)
{
    // A preview keeps in memory all that it would have stored, so a larger file is previewed in chunks of about this many entries.
    private const int MaxPreviewEntries = 10 * Limits.SubmissionEntries;

    private readonly Lock arrivals = new();
    private DateTime lastArrival;

    /// <returns>A result for each submission, in their order.</returns>
    public Task<IReadOnlyList<IngestionResult>> CommitAsync(
        IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation) =>
        CommitAsync(submissions, Task.CompletedTask, cancellation);

    /// <summary>
    /// Commits the submissions after another commit, which may still be under way. The results are as if that one had finished first.
    /// </summary>
    public async Task<IReadOnlyList<IngestionResult>> CommitAsync(
        IReadOnlyList<IncomingSubmission> submissions, Task previousCommit, CancellationToken cancellation)
    {
        using var activity = Telemetry.Traces.StartActivity("ingest")?.AddTag("forecaster.submissions", submissions.Count);
        var results = await database.RetryAsync(() => AttemptAsync(submissions, previousCommit, cancellation), cancellation);
        outbox.Wake();
        telemetry.CountRepeats(results.Count(result => result.IsRepeat));
        foreach (var (receipt, _) in results.Where(result => !result.IsRepeat))
        {
            telemetry.Count(receipt);
            if (receipt.Holds is [var hold, ..])
            {
                LogHeld(receipt.SubmissionId, receipt.Source ?? "no source", receipt.Held, hold.Region, hold.Year, hold.Reason);
            }

            if ((receipt.Error ?? (receipt.Rejected is [var first, ..] ? first.Reason : null)) is { } reason)
            {
                LogRefused(receipt.SubmissionId, receipt.Source ?? "no source", receipt.Error is null ? "in part" : "as a whole", reason);
            }
        }

        return results;
    }

    /// <summary>The results that the submissions would get, one after the other. Nothing is stored.</summary>
    public async Task<List<IngestionResult>> PreviewAsync(IEnumerable<IncomingSubmission> submissions, CancellationToken cancellation)
    {
        var (results, chunk) = (new List<IngestionResult>(), new List<IncomingSubmission>());
        foreach (var submission in submissions)
        {
            if (chunk.Sum(one => one.Size) > MaxPreviewEntries)
            {
                results.AddRange((await PrepareAsync(chunk, cancellation)).Results);
                chunk.Clear();
            }

            chunk.Add(submission);
        }

        return [.. results, .. (await PrepareAsync(chunk, cancellation)).Results];
    }

    private async Task<IngestionBatch> PrepareAsync(IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation)
    {
        var batch = await database.ReadAsync(session => IngestionBatch.LoadAsync(session, submissions), cancellation);
        foreach (var submission in submissions)
        {
            batch.Take(submission, submission.ArrivedAt ?? NextArrival(), Instant.From(clock.GetUtcNow()));
        }

        await batch.ReviewAsync(database, review.Hold, cancellation);
        batch.Correct(clock.GetUtcNow());
        return batch;
    }

    private async Task<List<IngestionResult>> AttemptAsync(
        IReadOnlyList<IncomingSubmission> submissions, Task previousCommit, CancellationToken cancellation)
    {
        // The batch is prepared while the previous commit may still be running. If that commit changes a region that this one writes, the
        // write gets a version conflict and is retried. Nothing detects a change to a region that is only read, so a batch that depends on
        // one is prepared again.
        var isEarly = !previousCommit.IsCompleted;
        var batch = await PrepareAsync(submissions, cancellation);
        await previousCommit;
        batch = isEarly && batch.DependsOnUnwrittenRegions ? await PrepareAsync(submissions, cancellation) : batch;

        var (results, now) = (batch.Results, clock.GetUtcNow());

        // A submission that its key was not allowed to make gets no event, since it is no concern of other offices' subscribers.
        var events = results.Where(result => result.Refusal != RefusalKind.Forbidden)
            .Select(result => outbox.Row(Topology.SubmissionProcessedKey, result.Receipt.EventId, result.Receipt, now))
            .ToList();
        events.AddRange(batch.FlagEvents.Select(flag => outbox.Row(Topology.MeasurementFlaggedKey, flag.EventId, flag, now)));
        await database.WriteAsync(
            async session =>
            {
                await batch.SaveAsync(session);
                await outbox.AddAsync(session, events);
            },
            cancellation);
        return results;
    }

    /// <summary>
    /// A strictly increasing arrival time. It ranks revisions that have no <c>reportedAt</c>, so it must never repeat. It goes back only
    /// when a clock that was ahead is put right.
    /// </summary>
    public DateTime NextArrival()
    {
        lock (arrivals)
        {
            var now = Instant.From(clock.GetUtcNow());
            return lastArrival =
                now > lastArrival || lastArrival > now + Instant.Skew ? now : lastArrival.AddTicks(TimeSpan.TicksPerMicrosecond);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Submission {SubmissionId} from {Source} has {Held} held, such as {Region} in {Year}: {Reason}")]
    private partial void LogHeld(string submissionId, string source, int held, string region, int year, string reason);

    [LoggerMessage(LogLevel.Warning, "Submission {SubmissionId} from {Source} was refused {Extent}: {Reason}")]
    private partial void LogRefused(string submissionId, string? source, string extent, string reason);
}
