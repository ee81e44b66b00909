using Forecaster.Core;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Flow control: bounds the bytes of unacknowledged messages that one consumer holds, since RabbitMQ's prefetch counts only messages. A
/// narrow window has a small prefetch, and is safe for messages of any size. A wide one lets many small messages share a commit, and closes
/// if large ones arrive. Deliveries that a window declines stay unacknowledged, and return to the queue in order when the channel closes.
/// </summary>
/// <param name="widePrefetch">The prefetch of a wide window.</param>
internal sealed class DeliveryWindow(int widePrefetch, bool isWide)
{
    // A narrow window's prefetch is two, so that one message can arrive while another is being committed.
    private const int NarrowPrefetch = 2;
    private const long MaxBytes = (long)NarrowPrefetch * Limits.SubmissionBytes;
    private const int SmallBeforeWidening = 16;

    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock gate = new();
    private bool isClosing;
    private int heldMessages;
    private long heldBytes;
    private int smallInARow;
    private volatile int declined;

    public int Prefetch => isWide ? widePrefetch : Math.Min(NarrowPrefetch, widePrefetch);

    /// <summary>Completes once the window admits no more messages and holds none.</summary>
    public Task Closed => closed.Task;

    /// <summary>
    /// Completes once the window is closed and no delivery is in flight: the prefetch is used up, or none has come for half a second. Only
    /// then may the consumer be cancelled, because RabbitMQ 3 moves a delivery that crosses the cancellation to the back of the queue.
    /// </summary>
    public async Task WaitUntilDrainedAsync()
    {
        await Closed;
        for (var (seen, waits) = (declined, 0); declined < Prefetch && waits < 25; await Task.Delay(20))
        {
            (seen, waits) = (declined, declined == seen ? waits + 1 : 0);
        }
    }

    /// <summary>The window for the next consumer. It is wide only after a run of small messages.</summary>
    public DeliveryWindow Next() => new(widePrefetch, isWide: !isWide && isClosing);

    /// <summary>
    /// Admits a delivery if there is room. Call it in the queue's order. Once one is declined, so are all the later ones.
    /// </summary>
    public bool TryAdmit(long bytes, bool isRedelivered)
    {
        lock (gate)
        {
            isClosing |= isWide && heldMessages > 0 && heldBytes + bytes > MaxBytes;
            if (isClosing || Closed.IsCompleted)
            {
                declined++;
                return false;
            }

            (heldMessages, heldBytes) = (heldMessages + 1, heldBytes + bytes);

            // A declined delivery counts toward the broker's delivery limit, and only a wide window declines for size. So a redelivered
            // message keeps the window narrow.
            smallInARow = !isRedelivered && bytes <= MaxBytes / widePrefetch ? smallInARow + 1 : 0;
            isClosing = Prefetch < widePrefetch && smallInARow == SmallBeforeWidening;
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

    /// <summary>Admits no more messages, because the service is stopping.</summary>
    public void Close() => closed.TrySetResult();

    /// <summary>Closes the window at once, after a failure that has left a message unacknowledged.</summary>
    public void Fail(Exception exception) => closed.TrySetException(exception);
}
