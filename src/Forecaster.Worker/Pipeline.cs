namespace Forecaster.Worker;

internal static class Pipeline
{
    /// <summary>Makes each item on another thread while the caller works on the one before.</summary>
    public static IEnumerable<T> Ahead<T>(this IEnumerable<T> source)
    {
        using var items = source.GetEnumerator();
        var next = Task.Run(items.MoveNext);
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var current = items.Current;
                next = Task.Run(items.MoveNext);
                yield return current;
            }
        }
        finally
        {
            // A caller that leaves early must not close the source under that thread.
            Task.WaitAny(next);
        }
    }
}
