using Forecaster.Core;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Bounds by bytes what one consumer holds, though RabbitMQ's prefetch counts only messages. A narrow window is safe for any size.
/// A wide one lets small messages share a commit, and closes if large ones come. What it turns away returns to the queue, in order.
/// </summary>
/// <param name="widest">The prefetch of a wide window.</param>
internal sealed class DeliveryWindow(int widest, bool isWide)
{
    // One message is committed while the next one arrives.
    private const int Narrow = 2;
    private const long MostBytes = (long)Narrow * Limits.SubmissionBytes;
    private const int SmallBeforeWidening = 16;

    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock gate = new();
    private bool isClosing;
    private int heldMessages;
    private long heldBytes;
    private int smallInARow;
    private volatile int turnedAway;

    public int Prefetch => isWide ? widest : Math.Min(Narrow, widest);

    /// <summary>Ends once the window takes no more and holds nothing.</summary>
    public Task Closed => closed.Task;

    /// <summary>
    /// Ends once it is closed and no delivery is on its way: the prefetch is used up, or none has come for half a second.
    /// RabbitMQ 3 would send one that crosses the consumer's cancellation to the back of the queue.
    /// </summary>
    public async Task UntilStillAsync()
    {
        await Closed;
        for (var (seen, waits) = (turnedAway, 0); turnedAway < Prefetch && waits < 25; await Task.Delay(20))
        {
            (seen, waits) = (turnedAway, turnedAway == seen ? waits + 1 : 0);
        }
    }

    /// <summary>The window for the next consumer. It is wide only after a run of small messages.</summary>
    public DeliveryWindow Next() => new(widest, isWide: !isWide && isClosing);

    /// <summary>Call it in the queue's order. After one refusal all are refused.</summary>
    public bool TryHold(long bytes, bool isRedelivered)
    {
        lock (gate)
        {
            isClosing |= isWide && heldMessages > 0 && heldBytes + bytes > MostBytes;
            if (isClosing || Closed.IsCompleted)
            {
                turnedAway++;
                return false;
            }

            (heldMessages, heldBytes) = (heldMessages + 1, heldBytes + bytes);

            // Being turned away counts toward the broker's limit on deliveries, so what has come before must not meet a wide window.
            smallInARow = !isRedelivered && bytes <= MostBytes / widest ? smallInARow + 1 : 0;
            isClosing = Prefetch < widest && smallInARow == SmallBeforeWidening;
            return true;
        }
    }

    public void Release(long bytes)
    {
        lock (gate)
        {
            (heldMessages, heldBytes) = (heldMessages - 1, heldBytes - bytes);
            if (isClosing && heldMessages == 0)
            {
                closed.TrySetResult();
            }
        }
    }

    /// <summary>Takes no more, as the service is stopping.</summary>
    public void Close() => closed.TrySetResult();

    /// <summary>Closes it at once, after a failure that has left a message unacknowledged.</summary>
    public void Fail(Exception exception) => closed.TrySetException(exception);
}
