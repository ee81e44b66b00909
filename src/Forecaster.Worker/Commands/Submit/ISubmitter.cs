using Forecaster.Contracts;

namespace Forecaster.Worker.Commands.Submit;

/// <summary>A way to a running service.</summary>
internal interface ISubmitter : IDisposable
{
    /// <summary>Sends a submission that has an id, and waits for its receipt.</summary>
    Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation);
}
