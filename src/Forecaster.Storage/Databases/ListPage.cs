namespace Forecaster.Storage.Databases;

/// <summary>Some items of a list that may be too long to read at once.</summary>
/// <param name="Next">The position to continue from. Null on the last page.</param>
internal sealed record ListPage<TItem, TPosition>(List<TItem> Items, TPosition? Next)
    where TPosition : struct;

internal static class ListPage
{
    /// <summary>The first items. It reads one more than the limit, so that a last page which happens to be full has no next.</summary>
    public static async Task<ListPage<TItem, TPosition>> FirstPageAsync<TItem, TPosition>(
        this IAsyncEnumerable<(TItem Item, TPosition Position)> list, int limit)
        where TPosition : struct
    {
        var found = await list.Take(limit + 1).ToListAsync();
        return new([.. found.Take(limit).Select(one => one.Item)], found.Count > limit ? found[limit - 1].Position : null);
    }
}
