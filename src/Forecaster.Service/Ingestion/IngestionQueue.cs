using System.Data.Common;
using System.Threading.Channels;
using Forecaster.Core;
using Forecaster.Service.Health;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// The process's one writer of submissions. Whatever has come in during a commit goes into the next one,
/// so a busy queue pays for one durable write in hundreds of messages, and a quiet one waits for nothing.
/// </summary>
internal sealed partial class IngestionQueue(
    Ingestor ingestor, StoreGate gate, Telemetry telemetry, TimeProvider clock, ILogger<IngestionQueue> logger) : BackgroundService
{
    private const string CouldNotHandle = "the service could not handle this submission; its log has the cause";

    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(5);

    private readonly Channel<Ticket> tickets = Channel.CreateUnbounded<Ticket>(new() { SingleReader = true });
    private readonly Dictionary<Type, DateTimeOffset> loggedAt = [];

    /// <summary>Ends once the submission is durable. A fault of the service's own fails it, with no receipt.</summary>
    /// <param name="read">Called only in its turn, so that a backlog costs no more memory than its bodies.</param>
    public Task<IngestionResult> SubmitAsync(Func<IncomingSubmission> read, CancellationToken cancellation)
    {
        var ticket = new Ticket(new(read, LazyThreadSafetyMode.PublicationOnly), cancellation);
        tickets.Writer.TryWrite(ticket);
        return ticket.Result.Task.WaitAsync(cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        while (await tickets.Reader.WaitToReadAsync(stoppingToken))
        {
            var batch = new List<Ticket>();
            try
            {
                for (var size = 0; size < Limits.SubmissionEntries && tickets.Reader.TryRead(out var ticket);)
                {
                    batch.Add(ticket);
                    size += ticket.Abandoned.IsCancellationRequested ? 0 : ticket.Submission.Value.Size;
                }

                await CommitAsync(batch, stoppingToken);
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // One of them may be to blame, and must not take its neighbours with it.
                foreach (var ticket in batch)
                {
                    await CommitAloneAsync(ticket, stoppingToken);
                }
            }
        }
    }

    private async Task CommitAloneAsync(Ticket ticket, CancellationToken cancellation)
    {
        try
        {
            try
            {
                await CommitAsync([ticket], cancellation);
            }
            catch (DbException exception)
            {
                // Any outage has been waited out, so the database refuses what this submission says, and always will.
                LogFailed("is refused", exception);
                var refused = ticket.Submission.Value.Refused(RefusalKind.Fault, CouldNotHandle);
                await CommitAsync([ticket with { Submission = new(refused) }], cancellation);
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
    private async Task CommitAsync(List<Ticket> batch, CancellationToken cancellation)
    {
        var results = await gate.PatientlyAsync(
            () =>
            {
                // A message whose channel has closed in the meantime will be delivered again.
                batch.RemoveAll(ticket => ticket.Abandoned.IsCancellationRequested);
                return ingestor.CommitAsync(batch.ConvertAll(ticket => ticket.Submission.Value), cancellation);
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
    private sealed record Ticket(Lazy<IncomingSubmission> Submission, CancellationToken Abandoned)
    {
        public TaskCompletionSource<IngestionResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
