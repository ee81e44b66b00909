namespace Forecaster.Service.Ingestion;

/// <summary>
/// Puts one channel's messages back in the queue's order. They reach the consumer on many threads at once,
/// and a revision without <c>reportedAt</c> must not overtake the count that it revises.
/// </summary>
internal sealed class DeliveryOrder
{
    // The transport may have dropped a delivery before the consumer saw it.
    private static readonly TimeSpan LongestWaitForTurn = TimeSpan.FromSeconds(5);

    private readonly Dictionary<ulong, Task> early = [];
    private readonly Lock gate = new();

    // A channel numbers its deliveries from 1, without gaps.
    private ulong next = 1;

    /// <summary>Takes a short step for a delivery, after those of all earlier deliveries.</summary>
    public async Task<T> InTurnAsync<T>(ulong deliveryTag, Func<T> step)
    {
        var turn = new Task<T>(step, TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
        {
            if (deliveryTag < next)
            {
                return step();
            }

            early[deliveryTag] = turn;
            RunUpTo(0);
        }

        if (!turn.IsCompleted)
        {
            await ((Task)turn).WaitAsync(LongestWaitForTurn).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (gate)
            {
                RunUpTo(deliveryTag);
            }
        }

        return await turn;
    }

    private void RunUpTo(ulong deliveryTag)
    {
        for (; early.Remove(next, out var turn) || next < deliveryTag; next++)
        {
            turn?.RunSynchronously(TaskScheduler.Default);
        }
    }
}
