using System.Data.Common;
using System.Threading.Channels;
using Forecaster.Core;
using Forecaster.Service.Health;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// The process's one writer of submissions. Whatever has come in during a commit goes into the next one,
/// so a busy queue pays for one durable write in hundreds of messages, and a quiet one waits for nothing.
/// With a backlog of small messages, one batch is worked out while the one before is written.
/// </summary>
internal sealed partial class IngestionQueue(
    Ingestor ingestor, StoreGate gate, Telemetry telemetry, TimeProvider clock, ILogger<IngestionQueue> logger) : BackgroundService
{
    // A quarter of the usual prefetch. A commit that held every delivery would leave the broker idle, and then wait for it.
    private const int MostInBatch = 250;

    private const string CouldNotHandle = "the service could not handle this submission; its log has the cause";

    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(5);

    private readonly Channel<Ticket> tickets = Channel.CreateUnbounded<Ticket>(new() { SingleReader = true });
    private readonly Dictionary<Type, DateTimeOffset> loggedAt = [];

    /// <summary>Ends once the submission is durable. A fault of the service's own fails it, with no receipt.</summary>
    /// <param name="read">Called only in its turn, so that a backlog costs no more memory than its bodies.</param>
    /// <param name="isSmall">Whether it may be read during the commit before its own.</param>
    public Task<IngestionResult> SubmitAsync(Func<IncomingSubmission> read, bool isSmall, CancellationToken cancellation)
    {
        var ticket = new Ticket(new(read, LazyThreadSafetyMode.PublicationOnly), isSmall, cancellation);
        tickets.Writer.TryWrite(ticket);
        return ticket.Result.Task.WaitAsync(cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        var writing = Task.CompletedTask;
        try
        {
            while (await tickets.Reader.WaitToReadAsync(stoppingToken))
            {
                var (batch, before) = (new List<Ticket>(), writing);
                Fill(batch, onlySmall: true);
                if (batch.Count < MostInBatch)
                {
                    await before;
                    Fill(batch, onlySmall: false);
                }

                writing = Task.Run(() => CommitInTurnAsync(batch, before, stoppingToken), CancellationToken.None);
                await before;
            }
        }
        finally
        {
            await writing;
        }
    }

    private void Fill(List<Ticket> batch, bool onlySmall)
    {
        for (var size = batch.Sum(SizeOf); size < Limits.SubmissionEntries && batch.Count < MostInBatch; size += SizeOf(batch[^1]))
        {
            if (!tickets.Reader.TryPeek(out var next) || (onlySmall && !next.IsSmall) || !tickets.Reader.TryRead(out _))
            {
                return;
            }

            batch.Add(next);
        }

        static int SizeOf(Ticket ticket)
        {
            try
            {
                return ticket.Abandoned.IsCancellationRequested ? 0 : ticket.Submission.Value.Size;
            }
            catch (Exception)
            {
                // It ends the batch, and is read again in its turn, where the failure is dealt with.
                return Limits.SubmissionEntries;
            }
        }
    }

    private async Task CommitInTurnAsync(List<Ticket> batch, Task before, CancellationToken cancellation)
    {
        try
        {
            await CommitAsync(batch, before, cancellation);
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            // One of them may be to blame, and must not take its neighbours with it.
            await before;
            foreach (var ticket in batch)
            {
                await CommitAloneAsync(ticket, cancellation);
            }
        }
    }

    private async Task CommitAloneAsync(Ticket ticket, CancellationToken cancellation)
    {
        try
        {
            try
            {
                await CommitAsync([ticket], Task.CompletedTask, cancellation);
            }
            catch (DbException exception)
            {
                // Any outage has been waited out, so the database refuses what this submission says, and always will.
                LogFailed("is refused", exception);
                var refused = ticket.Submission.Value.Refused(RefusalKind.Fault, CouldNotHandle);
                await CommitAsync([ticket with { Submission = new(refused) }], Task.CompletedTask, cancellation);
            }
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            ticket.Result.SetException(exception);
            telemetry.CountDeferred();
            if (clock.GetUtcNow() is var now && now - loggedAt.GetValueOrDefault(exception.GetType()) > BetweenReminders)
            {
                loggedAt[exception.GetType()] = now;
                LogFailed("stays with its queue or its sender", exception);
            }
        }
    }

    /// <summary>Waits out any outage, and throws only for another kind of failure.</summary>
    private async Task CommitAsync(List<Ticket> batch, Task before, CancellationToken cancellation)
    {
        var results = await gate.RetryDuringOutageAsync(
            () =>
            {
                // A message whose channel has closed in the meantime will be delivered again.
                batch.RemoveAll(ticket => ticket.Abandoned.IsCancellationRequested);
                return ingestor.CommitAsync(batch.ConvertAll(ticket => ticket.Submission.Value), before, cancellation);
            },
            cancellation);
        foreach (var (ticket, result) in batch.Zip(results))
        {
            ticket.Result.SetResult(result);
        }
    }

    [LoggerMessage(LogLevel.Error, "A submission could not be committed, and {Fate}")]
    private partial void LogFailed(string fate, Exception exception);

    /// <param name="Abandoned">Set once nobody waits for the result.</param>
    private sealed record Ticket(Lazy<IncomingSubmission> Submission, bool IsSmall, CancellationToken Abandoned)
    {
        public TaskCompletionSource<IngestionResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
