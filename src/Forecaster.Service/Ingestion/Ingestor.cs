using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Service.Publishing;
using Forecaster.Storage.Databases;

namespace Forecaster.Service.Ingestion;

/// <summary>Commits submissions: their counts, the corrected states and covariances, their receipts and flags, all or nothing.</summary>
internal sealed partial class Ingestor(Database database, Outbox outbox, TimeProvider clock, Telemetry telemetry, ILogger<Ingestor> logger)
{
    private readonly Lock arrivals = new();
    private DateTime lastArrival;

    /// <returns>A result for each submission, in their order.</returns>
    public async Task<IReadOnlyList<IngestionResult>> CommitAsync(
        IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation)
    {
        using var activity = Telemetry.Traces.StartActivity("ingest")?.AddTag("forecaster.submissions", submissions.Count);
        var results = await database.RetryAsync(() => AttemptAsync(submissions, cancellation), cancellation);
        outbox.Wake();
        telemetry.CountRepeats(results.Count(result => result.IsRepeat));
        foreach (var (receipt, _) in results.Where(result => !result.IsRepeat))
        {
            telemetry.Count(receipt);
            if ((receipt.Error ?? (receipt.Rejected is [var first, ..] ? first.Reason : null)) is { } reason)
            {
                LogRefused(receipt.SubmissionId, receipt.Source ?? "no source", receipt.Error is null ? "in part" : "as a whole", reason);
            }
        }

        return results;
    }

    private async Task<List<IngestionResult>> AttemptAsync(IReadOnlyList<IncomingSubmission> submissions, CancellationToken cancellation)
    {
        var batch = await database.ReadAsync(session => IngestionBatch.LoadAsync(session, submissions), cancellation);
        foreach (var submission in submissions)
        {
            batch.Take(submission, submission.ArrivedAt ?? NextArrival());
        }

        var now = clock.GetUtcNow();
        batch.Correct(now);
        var results = batch.Results;
        var events = results.ConvertAll(result => outbox.Row(Topology.SubmissionProcessedKey, result.Receipt.EventId, result.Receipt, now));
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

    [LoggerMessage(LogLevel.Warning, "Submission {SubmissionId} from {Source} was refused {Extent}: {Reason}")]
    private partial void LogRefused(string submissionId, string? source, string extent, string reason);
}
