namespace Forecaster.Service.Ingestion;

/// <summary>
/// A resequencer: puts one channel's messages back in the queue's order, by delivery tag. They reach the consumer on many threads at once,
/// and a revision without <c>reportedAt</c> must not overtake the count that it revises.
/// </summary>
internal sealed class DeliveryOrder
{
    // The wait for an earlier delivery is bounded, because the transport may have dropped it before the consumer saw it.
    private static readonly TimeSpan TurnTimeout = TimeSpan.FromSeconds(5);

    private readonly Dictionary<ulong, Task> outOfOrder = [];
    private readonly Lock gate = new();

    // A channel numbers its deliveries from 1, without gaps.
    private ulong next = 1;

    /// <summary>Runs a step for a delivery, after the steps of all earlier deliveries. It runs under a lock, so it must be short.</summary>
    public async Task<T> InTurnAsync<T>(ulong deliveryTag, Func<T> step)
    {
        var turn = new Task<T>(step, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (deliveryTag < next)
            {
                return step();
            }

            outOfOrder[deliveryTag] = turn;
            RunUpTo(0);
        }

        if (!turn.IsCompleted)
        {
            await ((Task)turn).WaitAsync(TurnTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (gate)
            {
                RunUpTo(deliveryTag);
            }
        }

        return await turn;
    }

    private void RunUpTo(ulong deliveryTag)
    {
        for (; outOfOrder.Remove(next, out var turn) || next < deliveryTag; next++)
        {
            turn?.RunSynchronously(TaskScheduler.Default);
        }
    }
}
