using System.Threading.Channels;
using Forecaster.Core;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Ingestion;

/// <summary>A submission waiting its turn. It is read only then, so that a backlog costs no more memory than its bodies.</summary>
/// <param name="Abandoned">Set once nobody waits for the result.</param>
internal sealed record Ticket(byte[]? Body, Func<IncomingSubmission> Read, CancellationToken Abandoned)
{
    public TaskCompletionSource<IngestionResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// The process's one writer of submissions. Whatever has come in during a commit goes into the next one,
/// so a busy queue pays for one durable write in hundreds of messages, and a quiet one waits for nothing.
/// </summary>
internal sealed partial class IngestionQueue(Ingestor ingestor, StoreGate gate, ILogger<IngestionQueue> logger) : BackgroundService
{
    private const int AttemptsBeforeRefusal = 3;
    private const string CouldNotHandle = "the service could not handle this submission; its log has the cause";

    private readonly Channel<Ticket> tickets = Channel.CreateUnbounded<Ticket>(new() { SingleReader = true });

    public void Enqueue(Ticket ticket) => tickets.Writer.TryWrite(ticket);

    /// <summary>Ends once the submission is durable.</summary>
    public Task<IngestionResult> SubmitAsync(IncomingSubmission submission, CancellationToken cancellation)
    {
        var ticket = new Ticket(submission.Body, () => submission, cancellation);
        Enqueue(ticket);
        return ticket.Result.Task.WaitAsync(cancellation);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        while (await tickets.Reader.WaitToReadAsync(stoppingToken))
        {
            var batch = new List<(Ticket Ticket, IncomingSubmission Submission)>();
            for (var size = 0; size < Limits.SubmissionEntries && tickets.Reader.TryRead(out var ticket);)
            {
                if (!ticket.Abandoned.IsCancellationRequested)
                {
                    batch.Add((ticket, Read(ticket)));
                    size += batch[^1].Submission.Size;
                }
            }

            if (batch.Count > 0 && !await TryCommitAsync(batch, stoppingToken))
            {
                // One of them is to blame, and must not take its neighbours with it.
                foreach (var (ticket, submission) in batch)
                {
                    await CommitOrRefuseAsync(ticket, submission, stoppingToken);
                }
            }
        }
    }

    // Whatever goes wrong here would go wrong again at each delivery, so it must end in a receipt.
    private IncomingSubmission Read(Ticket ticket)
    {
        try
        {
            return ticket.Read();
        }
        catch (Exception exception)
        {
            LogFailed(1, exception);
            return new IncomingSubmission { Key = Guid.CreateVersion7(), Body = ticket.Body }.Refused(RefusalKind.Fault, CouldNotHandle);
        }
    }

    private async Task CommitOrRefuseAsync(Ticket ticket, IncomingSubmission submission, CancellationToken cancellation)
    {
        // A driver can report a lost connection as something else, so a refusal takes several failures in a row.
        var refused = submission.Refused(RefusalKind.Fault, CouldNotHandle);
        for (var attempt = 1; ; attempt++)
        {
            if (await TryCommitAsync([(ticket, attempt % (AttemptsBeforeRefusal + 1) == 0 ? refused : submission)], cancellation))
            {
                return;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(100 * attempt, 5000)), cancellation);
        }
    }

    /// <summary>Waits out any outage, and is false only for another kind of failure.</summary>
    private async Task<bool> TryCommitAsync(List<(Ticket Ticket, IncomingSubmission Submission)> batch, CancellationToken cancellation)
    {
        try
        {
            var submissions = batch.ConvertAll(entry => entry.Submission);
            var results = await gate.PatientlyAsync(() => ingestor.CommitAsync(submissions, cancellation), cancellation);
            foreach (var (entry, result) in batch.Zip(results))
            {
                entry.Ticket.Result.SetResult(result);
            }

            return true;
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            LogFailed(batch.Count, exception);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Error, "Could not commit {Count} submission(s)")]
    private partial void LogFailed(int count, Exception exception);
}
