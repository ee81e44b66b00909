using Forecaster.Storage.Events;

namespace Forecaster.Service.Publishing;

internal interface IEventTransport
{
    /// <summary>Connects, unless it is connected, and throws if it could not send now.</summary>
    Task ConnectAsync(CancellationToken cancellation);

    /// <summary>Sends the events in order, and ends when all have their answers, or it has failed. One call at a time.</summary>
    Task<SendResult> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation);
}

/// <param name="Answers">One for each event.</param>
/// <param name="Unrouted">The routing key of each event that no queue was bound to.</param>
/// <param name="Failure">Why some events have no answer.</param>
internal sealed record SendResult(IReadOnlyList<Answer> Answers, IReadOnlyList<string> Unrouted, Exception? Failure = null);

internal enum Answer
{
    None,
    Confirmed,

    /// <summary>At least one queue did not take it. The others may have.</summary>
    Refused,
}
