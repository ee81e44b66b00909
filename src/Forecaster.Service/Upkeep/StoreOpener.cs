using Forecaster.Contracts;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Databases;

namespace Forecaster.Service.Upkeep;

/// <summary>
/// Migrates the store and ingests the files given to <c>serve</c>, then opens the <see cref="StoreGate"/>. It runs in the background, so
/// the service is live, though not ready, while it waits for the database.
/// </summary>
internal sealed partial class StoreOpener(
    Database database,
    StoreGate gate,
    Ingestor ingestor,
    IEnumerable<Submission> atStart,
    TimeProvider clock,
    IHostApplicationLifetime lifetime,
    ILogger<StoreOpener> logger) : BackgroundService
{
    /// <summary>Why the service stopped itself, if it did.</summary>
    public Exception? Failure { get; private set; }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await gate.RetryDuringOutageAsync(() => OpenAsync(stoppingToken), stoppingToken);
            LogOpen(database.Description);
            gate.Open();
        }
        catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
        {
            Failure = exception;
            lifetime.StopApplication();
        }
    }

    private async Task<bool> OpenAsync(CancellationToken cancellation)
    {
        await Migrator.MigrateAsync(database, cancellation);
        if (await database.AdviceAsync(cancellation) is { } advice)
        {
            LogAdvice(advice);
        }

        foreach (var submission in atStart)
        {
            // The id is a hash of the content, so the same file at the next start is a duplicate, and cannot overwrite later revisions.
            var id = submission.Id ?? $"file-{Fingerprint.Of(submission with { FileName = null, PartOf = null })}";
            var incoming = IncomingSubmission.From(submission with { Id = id }, clock.GetUtcNow()) with { MayFollowUndoing = false };
            if (await ingestor.CommitAsync([incoming], cancellation) is [{ IsRepeat: true }])
            {
                LogRepeat(submission.Measurements.Count, submission.Models.Count);
            }
        }

        return true;
    }

    [LoggerMessage(
        LogLevel.Information, "{Counts} counts and {Models} model assignments are those of an earlier start, and change nothing")]
    private partial void LogRepeat(int counts, int models);

    [LoggerMessage(LogLevel.Warning, "{Advice}")]
    private partial void LogAdvice(string advice);

    [LoggerMessage(LogLevel.Information, "Using {Store}")]
    private partial void LogOpen(string store);
}
