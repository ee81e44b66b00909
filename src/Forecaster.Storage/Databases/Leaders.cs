namespace Forecaster.Storage.Databases;

internal static class Leaders
{
    /// <summary>The first rows in an order, found without holding all the others.</summary>
    public static async Task<List<T>> FirstByAsync<T>(this IAsyncEnumerable<T> rows, IComparer<T> order, int count)
    {
        // The last of those that are kept is on top, and is the one to go.
        var kept = new PriorityQueue<T, T>(Comparer<T>.Create((a, b) => order.Compare(b, a)));
        await foreach (var row in rows)
        {
            kept.Enqueue(row, row);
            _ = kept.Count > count ? kept.Dequeue() : row;
        }

        return [.. kept.UnorderedItems.Select(one => one.Element).Order(order)];
    }
}
