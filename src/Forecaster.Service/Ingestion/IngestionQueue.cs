using System.Data.Common;
using System.Threading.Channels;
using Forecaster.Core;
using Forecaster.Service.Health;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// The process's single writer of submissions, with group commit: whatever arrives during one commit goes into the next. A busy queue then
/// pays for one durable write per hundreds of messages, and a quiet one adds no delay. Under a backlog of small messages the work is
/// pipelined, so that one batch is computed while the one before it is written.
/// </summary>
internal sealed partial class IngestionQueue(
    Ingestor ingestor, StoreGate gate, Telemetry telemetry, TimeProvider clock, ILogger<IngestionQueue> logger) : BackgroundService
{
    // This is a quarter of the default prefetch. If one commit held every prefetched delivery, the broker would be idle during it, and the
    // writer would then have to wait for the broker.
    private const int MaxBatchSize = 250;

    private const string CouldNotHandle = "the service could not handle this submission; its log has the cause";

    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(5);

    private readonly Channel<PendingSubmission> backlog = Channel.CreateUnbounded<PendingSubmission>(new() { SingleReader = true });
    private readonly Dictionary<Type, DateTimeOffset> loggedAt = [];

    /// <summary>
    /// Completes once the submission is durable. If the service itself is at fault, the task fails and there is no receipt.
    /// </summary>
    /// <param name="read">
    /// Parses the submission. It is called only when its batch is formed, so that a backlog takes no more memory than its raw bodies.
    /// </param>
    /// <param name="isSmall">Whether the submission is small enough to be parsed while the previous batch is still being committed.</param>
    public Task<IngestionResult> SubmitAsync(Func<IncomingSubmission> read, bool isSmall, CancellationToken cancellation)
    {
        var pending = new PendingSubmission(new(read, LazyThreadSafetyMode.PublicationOnly), isSmall, cancellation);
        backlog.Writer.TryWrite(pending);
        return pending.Result.Task.WaitAsync(cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        var writing = Task.CompletedTask;
        try
        {
            while (await backlog.Reader.WaitToReadAsync(stoppingToken))
            {
                var (batch, previousCommit) = (new List<PendingSubmission>(), writing);
                Fill(batch, onlySmall: true);
                if (batch.Count < MaxBatchSize)
                {
                    await previousCommit;
                    Fill(batch, onlySmall: false);
                }

                writing = Task.Run(() => CommitInTurnAsync(batch, previousCommit, stoppingToken), CancellationToken.None);
                await previousCommit;
            }
        }
        finally
        {
            await writing;
        }
    }

    private void Fill(List<PendingSubmission> batch, bool onlySmall)
    {
        for (var size = batch.Sum(SizeOf); size < Limits.SubmissionEntries && batch.Count < MaxBatchSize; size += SizeOf(batch[^1]))
        {
            if (!backlog.Reader.TryPeek(out var next) || (onlySmall && !next.IsSmall) || !backlog.Reader.TryRead(out _))
            {
                return;
            }

            batch.Add(next);
        }

        static int SizeOf(PendingSubmission pending)
        {
            try
            {
                return pending.Abandoned.IsCancellationRequested ? 0 : pending.Submission.Value.Size;
            }
            catch (Exception)
            {
                // A submission that fails to parse counts as full size, which ends the batch. It is parsed again at its commit, where the
                // failure is handled.
                return Limits.SubmissionEntries;
            }
        }
    }

    private async Task CommitInTurnAsync(List<PendingSubmission> batch, Task previousCommit, CancellationToken cancellation)
    {
        try
        {
            await CommitAsync(batch, previousCommit, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // The batch may hold a poison message. Each submission is retried alone, so that one cannot fail the others.
            await previousCommit;
            foreach (var pending in batch)
            {
                await CommitAloneAsync(pending, cancellation);
            }
        }
    }

    private async Task CommitAloneAsync(PendingSubmission pending, CancellationToken cancellation)
    {
        try
        {
            try
            {
                await CommitAsync([pending], Task.CompletedTask, cancellation);
            }
            catch (DbException exception)
            {
                // Outages have already been retried, so the database is rejecting this submission's data, and always will.
                LogFailed("is refused", exception);
                var refused = pending.Submission.Value.Refused(RefusalKind.Fault, CouldNotHandle);
                await CommitAsync([pending with { Submission = new(refused) }], Task.CompletedTask, cancellation);
            }
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            pending.Result.SetException(exception);
            telemetry.CountDeferred();
            if (clock.GetUtcNow() is var now && now - loggedAt.GetValueOrDefault(exception.GetType()) > ReminderInterval)
            {
                loggedAt[exception.GetType()] = now;
                LogFailed("stays with its queue or its sender", exception);
            }
        }
    }

    /// <summary>Waits out any outage, and throws only for another kind of failure.</summary>
    private async Task CommitAsync(List<PendingSubmission> batch, Task previousCommit, CancellationToken cancellation)
    {
        var results = await gate.RetryDuringOutageAsync(
            () =>
            {
                // A message whose channel has closed in the meantime will be delivered again.
                batch.RemoveAll(pending => pending.Abandoned.IsCancellationRequested);
                return ingestor.CommitAsync(batch.ConvertAll(pending => pending.Submission.Value), previousCommit, cancellation);
            },
            cancellation);
        foreach (var (pending, result) in batch.Zip(results))
        {
            pending.Result.SetResult(result);
        }
    }

    [LoggerMessage(LogLevel.Error, "A submission could not be committed, and {Fate}")]
    private partial void LogFailed(string fate, Exception exception);

    /// <param name="Abandoned">Cancelled once the caller no longer waits for the result.</param>
    private sealed record PendingSubmission(Lazy<IncomingSubmission> Submission, bool IsSmall, CancellationToken Abandoned)
    {
        public TaskCompletionSource<IngestionResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
