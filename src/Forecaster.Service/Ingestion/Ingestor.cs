using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Inputs;
using Forecaster.Service.Health;
using Forecaster.Service.Publishing;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Service.Ingestion;

/// <summary>Commits submissions: their counts, the corrected states and covariances, their receipts and flags, all or nothing.</summary>
internal sealed partial class Ingestor(
    Database database, Outbox outbox, ReviewOptions review, TimeProvider clock, Telemetry telemetry, ILogger<Ingestor> logger)
{
    // A preview keeps in memory all that it would have stored, so a larger file is judged a stretch at a time.
    private const int MostPreviewed = 10 * Limits.SubmissionEntries;

    private readonly Lock arrivals = new();
    private DateTime lastArrival;

    /// <returns>A result for each submission, in their order.</returns>
    public Task<IReadOnlyList<IngestionResult>> CommitAsync(
        IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation) =>
        CommitAsync(submissions, Task.CompletedTask, cancellation);

    /// <summary>The same after another commit, which may still be under way. The results are as if it had ended first.</summary>
    public async Task<IReadOnlyList<IngestionResult>> CommitAsync(
        IReadOnlyList<IncomingSubmission> submissions, Task before, CancellationToken cancellation)
    {
        using var activity = Telemetry.Traces.StartActivity("ingest")?.AddTag("forecaster.submissions", submissions.Count);
        var results = await database.RetryAsync(() => AttemptAsync(submissions, before, cancellation), cancellation);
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
        var (results, stretch) = (new List<IngestionResult>(), new List<IncomingSubmission>());
        foreach (var submission in submissions)
        {
            if (stretch.Sum(one => one.Size) > MostPreviewed)
            {
                results.AddRange((await PrepareAsync(stretch, cancellation)).Results);
                stretch.Clear();
            }

            stretch.Add(submission);
        }

        return [.. results, .. (await PrepareAsync(stretch, cancellation)).Results];
    }

    private async Task<IngestionBatch> PrepareAsync(IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation)
    {
        var batch = await database.ReadAsync(session => IngestionBatch.LoadAsync(session, submissions), cancellation);
        foreach (var submission in submissions)
        {
            batch.Take(submission, submission.ArrivedAt ?? NextArrival());
        }

        if (HoldCheck.Screen(batch.Records.Values) is [_, ..] suspects)
        {
            var holds = new HoldCheck(review.Hold);
            await database.ReadAsync(session => holds.DecideAsync(new StoredRegions(session), suspects, batch.Records), cancellation);
        }

        batch.Correct(clock.GetUtcNow());
        return batch;
    }

    private async Task<List<IngestionResult>> AttemptAsync(
        IReadOnlyList<IncomingSubmission> submissions, Task before, CancellationToken cancellation)
    {
        // If the commit before changes a region that this one writes, the write conflicts. Nothing would tell of one that is only read.
        var isEarly = !before.IsCompleted;
        var batch = await PrepareAsync(submissions, cancellation);
        await before;
        batch = isEarly && batch.HasReadOthers ? await PrepareAsync(submissions, cancellation) : batch;

        var (results, now) = (batch.Results, clock.GetUtcNow());

        // One office's trespass is no news for the others' subscribers.
        var events = results.Where(result => result.Refusal != RefusalKind.Forbidden)
            .Select(result => outbox.Row(Topology.SubmissionProcessedKey, result.Receipt.EventId, result.Receipt, now))
            .ToList();
        events.AddRange(batch.News.Select(flag => outbox.Row(Topology.MeasurementFlaggedKey, flag.EventId, flag, now)));
        await database.WriteAsync(
            async session =>
            {
                await batch.SaveAsync(session);
                await outbox.AddAsync(session, events);
            },
            cancellation);
        return results;
    }

    /// <summary>Never the same twice and never backwards, because it ranks revisions that have no time of their own.</summary>
    public DateTime NextArrival()
    {
        lock (arrivals)
        {
            var now = Instant.From(clock.GetUtcNow());
            return lastArrival = now > lastArrival ? now : lastArrival.AddTicks(TimeSpan.TicksPerMicrosecond);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Submission {SubmissionId} from {Source} has {Held} held, such as {Region} in {Year}: {Reason}")]
    private partial void LogHeld(string submissionId, string source, int held, string region, int year, string reason);

    [LoggerMessage(LogLevel.Warning, "Submission {SubmissionId} from {Source} was refused {Extent}: {Reason}")]
    private partial void LogRefused(string submissionId, string? source, string extent, string reason);
}
