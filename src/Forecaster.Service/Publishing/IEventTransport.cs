using Forecaster.Storage.Events;

namespace Forecaster.Service.Publishing;

internal interface IEventTransport
{
    /// <summary>Connects, unless it is connected, and throws if it could not send now.</summary>
    Task ConnectAsync(CancellationToken cancellation);

    /// <summary>
    /// Sends the events in order, and completes when each is confirmed or refused, or sending fails. Calls must not overlap.
    /// </summary>
    Task<SendResult> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation);
}

/// <param name="Outcomes">The outcome of each event, in the order in which they were sent.</param>
/// <param name="Unrouted">The routing key of each event that no queue was bound to.</param>
/// <param name="Failure">Why some events have no outcome, if any have none.</param>
internal sealed record SendResult(IReadOnlyList<PublishOutcome> Outcomes, IReadOnlyList<string> Unrouted, Exception? Failure = null);

internal enum PublishOutcome
{
    None,
    Confirmed,

    /// <summary>At least one queue did not take it. The others may have.</summary>
    Refused,
}
