using Forecaster.Storage.Events;

namespace Forecaster.Worker.Publishing;

internal interface IEventTransport
{
    /// <summary>Connects, unless it is connected.</summary>
    Task ConnectAsync(CancellationToken cancellation);

    /// <summary>Sends the events in order, and ends when the transport has confirmed them all. One call at a time.</summary>
    /// <returns>The routing key of each event that no queue was bound to.</returns>
    Task<IReadOnlyList<string>> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation);
}
