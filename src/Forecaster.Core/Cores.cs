namespace Forecaster.Core;

internal static class Cores
{
    /// <summary>Works through items in chunks on every core, and gives the results in order. A single chunk is worked here.</summary>
    public static IEnumerable<TResult> InChunks<T, TResult>(
        this IEnumerable<T> items, int size, Func<IEnumerable<T>, IReadOnlyList<TResult>> work) =>
        items.TryGetNonEnumeratedCount(out var count) && count <= size
            ? work(items)
            : items.Chunk(size).InParallel(work).SelectMany(results => results);

    /// <summary>Cuts items into chunks, in their order. A chunk ends as soon as its items' weights add up to a limit.</summary>
    public static IEnumerable<List<T>> ChunksByWeight<T>(this IEnumerable<T> items, Func<T, long> weight, long limit)
    {
        var (chunk, sum) = (new List<T>(), 0L);
        foreach (var item in items)
        {
            chunk.Add(item);
            if ((sum += weight(item)) >= limit)
            {
                yield return chunk;
                (chunk, sum) = ([], 0);
            }
        }

        if (chunk is not [])
        {
            yield return chunk;
        }
    }

    /// <summary>Works on every core, and gives the results in order. It works only a few ahead, to keep memory low.</summary>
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
