using Forecaster.Contracts;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>A way to have a submission stored. It is all that the queue offers; <see cref="IClient"/> adds the rest.</summary>
internal interface ISubmitter : IDisposable
{
    /// <summary>Sends a submission, and waits for its receipt. Over the queue it needs an id, by which the receipt is known.</summary>
    Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation);
}
