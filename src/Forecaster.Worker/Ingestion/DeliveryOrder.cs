namespace Forecaster.Worker.Ingestion;

/// <summary>
/// Puts one channel's messages back in the queue's order. They reach the consumer on many threads at once,
/// and a revision without <c>reportedAt</c> must not overtake the count that it revises.
/// </summary>
internal sealed class DeliveryOrder(Action<Ticket> pass)
{
    private readonly Dictionary<ulong, Ticket> early = [];
    private readonly Lock gate = new();

    // A channel numbers its deliveries from 1, without gaps.
    private ulong next = 1;

    /// <returns>False where the ticket is held until earlier ones come.</returns>
    public bool Add(ulong deliveryTag, Ticket ticket)
    {
        lock (gate)
        {
            if (deliveryTag < next)
            {
                pass(ticket);
                return true;
            }

            early[deliveryTag] = ticket;
            PassUpTo(0);
            return deliveryTag < next;
        }
    }

    /// <summary>Stops waiting for deliveries before this one, which the transport may have dropped.</summary>
    public void SkipTo(ulong deliveryTag)
    {
        lock (gate)
        {
            PassUpTo(deliveryTag);
        }
    }

    private void PassUpTo(ulong deliveryTag)
    {
        for (; early.Remove(next, out var ticket) || next < deliveryTag; next++)
        {
            if (ticket is not null)
            {
                pass(ticket);
            }
        }
    }
}
