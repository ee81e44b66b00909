using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <param name="Words">Each must be in a region's code, its name or one of its indicators. Only the longest five count.</param>
/// <param name="Includes">Which regions, by key, the reader may see.</param>
internal sealed record RegionQuery(string Words, int Limit, Func<string, bool> Includes)
{
    public string? RegionKey { get; init; }

    public string? ParentKey { get; init; }

    /// <summary>Keeps to the regions that lie in none that the reader may see.</summary>
    public bool IsTop { get; init; }

    /// <summary>Whether <see cref="Includes"/> is true of every region.</summary>
    public bool SeesAll { get; init; }

    public SearchPlace After { get; init; } = new(Rank: 0, RegionKey: "");
}

/// <summary>A place in the order of the results.</summary>
/// <param name="Rank">0 where the code or name is just what was sought, 1 where it starts so, and 2 for the rest.</param>
internal sealed record SearchPlace(int Rank, string RegionKey);

/// <param name="Next">Null on the last page.</param>
internal sealed record RegionPage(IReadOnlyList<FoundRegion> Regions, SearchPlace? Next);

/// <summary>Finds regions in the database itself, so a worker holds one page however many there are.</summary>
internal static class RegionSearch
{
    private const string Indicators = """
        SELECT s.indicator FROM series s WHERE s.region_key = r.region_key
        UNION ALL SELECT f.indicator FROM forecasts f WHERE f.region_key = r.region_key
        """;

    private const string OrIndicator = $"OR EXISTS (SELECT 1 FROM ({Indicators}) i WHERE REPLACE(i.indicator, '_', '-') LIKE";

    private const string Matches = $"""
        r.region_key > @after AND r.search_text LIKE @like AND r.search_text NOT LIKE @unlike
        AND (r.search_text LIKE @word1 {OrIndicator} @word1))
        AND (r.search_text LIKE @word2 {OrIndicator} @word2))
        AND (r.search_text LIKE @word3 {OrIndicator} @word3))
        AND (r.search_text LIKE @word4 {OrIndicator} @word4))
        AND (r.search_text LIKE @word5 {OrIndicator} @word5))
        ORDER BY r.region_key OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string Select =
        "SELECT r.region_key, r.region, r.name, r.parent, r.parent_key, r.ended_in FROM regions r WHERE r.removed = 0 AND";

    private const string AllSql = $"{Select} {Matches}";
    private const string RootsSql = $"{Select} r.parent_key IS NULL AND {Matches}";
    private const string ChildrenSql = $"{Select} r.parent_key = @ParentKey AND {Matches}";
    private const string OneSql = $"{Select} r.region_key = @RegionKey AND (@ParentKey IS NULL OR r.parent_key = @ParentKey) AND {Matches}";

    /// <summary>The closest matches first, and then by key.</summary>
    public static async Task<RegionPage> SearchAsync(this Session session, RegionQuery query)
    {
        // One more than fits shows whether there is another page.
        var found = await session.MatchesAsync(query).Take(query.Limit + 1).ToListAsync();
        var page = found.Take(query.Limit).ToList();
        var series = await session.SeriesOfAsync(page.Select(one => one.Row.RegionKey), query.SeesAll);
        return new RegionPage(
            page.ConvertAll(one => new FoundRegion(one.Row.Region, one.Row.Name, one.Row.Parent, [.. series[one.Row.RegionKey]])),
            found.Count > page.Count ? new SearchPlace(page[^1].Rank, page[^1].Row.RegionKey) : null);
    }

    // A pass for each rank reads in the order of the key, so it stops at a full page and nothing is sorted.
    public static async IAsyncEnumerable<(int Rank, RegionRow Row)> MatchesAsync(this Session session, RegionQuery query)
    {
        var sql = query.RegionKey is not null ? OneSql : query.ParentKey is not null ? ChildrenSql
            : query is { IsTop: true, SeesAll: true } ? RootsSql : AllSql;
        var sought = SearchText.Fold(query.Words);
        var words = sought.Split(' ', StringSplitOptions.RemoveEmptyEntries).OrderByDescending(word => word.Length).Select(SearchText.Has);
        var (word1, word2, word3, word4, word5) = (Word(0), Word(1), Word(2), Word(3), Word(4));
        string[] ranks = sought == ""
            ? [SearchText.Nothing, SearchText.Nothing, SearchText.Anything]
            : [SearchText.Is(sought), SearchText.StartsWith(sought), SearchText.Anything];
        for (var rank = query.After.Rank; rank < ranks.Length; rank++)
        {
            var (like, unlike) = (ranks[rank], rank == 0 ? SearchText.Nothing : ranks[rank - 1]);
            var start = rank == query.After.Rank ? query.After.RegionKey : "";
            var rows = session.PagesAsync<RegionRow>(sql, query.Limit + 1, (last, limit) =>
            {
                var after = last?.RegionKey ?? start;
                return new { query.RegionKey, query.ParentKey, after, like, unlike, word1, word2, word3, word4, word5, limit };
            });
            await foreach (var row in like == SearchText.Nothing ? AsyncEnumerable.Empty<RegionRow>() : rows.Where(IsWanted))
            {
                yield return (rank, row);
            }
        }

        bool IsWanted(RegionRow row) =>
            query.Includes(row.RegionKey) && !(query.IsTop && row.ParentKey is { } parent && query.Includes(parent));

        string Word(int index) => words.ElementAtOrDefault(index) ?? SearchText.Anything;
    }
}
