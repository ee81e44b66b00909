namespace Forecaster.Core;

internal static class Cores
{
    /// <summary>Works on every core, and gives the results in order. It keeps only a few ahead, so that they die young.</summary>
    /// <param name="batches">Each large enough to be worth a task.</param>
    public static IEnumerable<TResult> InParallel<T, TResult>(this IEnumerable<T> batches, Func<T, TResult> work)
    {
        var pending = new Queue<Task<TResult>>();
        foreach (var batch in batches)
        {
            pending.Enqueue(Task.Run(() => work(batch)));
            if (pending.Count > 2 * Environment.ProcessorCount)
            {
                yield return pending.Dequeue().GetAwaiter().GetResult();
            }
        }

        while (pending.TryDequeue(out var next))
        {
            yield return next.GetAwaiter().GetResult();
        }
    }
}
