using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Runs;

/// <summary>The size of a region that has counts by sex and age.</summary>
internal sealed record GroupedRegion
{
    public required string RegionKey { get; init; }
    public required string Model { get; init; }
    public int? Horizon { get; init; }
    public int LastYear { get; init; }
    public long Counts { get; init; }
    public long LastCounts { get; init; }
}

/// <summary>Reads which regions lie within which. A root is a region without a parent, and its family is all that lies within it.</summary>
internal static class FamilyReader
{
    private const int ParentsAtOnce = 400;

    private const string InRange = "p.parent_key IS NULL AND p.region_key > @AfterKey AND p.region_key <= @LastKey";

    private const string HasChildren = "EXISTS (SELECT 1 FROM regions c WHERE c.parent_key = p.region_key)";

    private const string RangeRootsSql = $"SELECT p.region_key FROM regions p WHERE {InRange}";

    private const string RangeHeadsSql = $"SELECT p.region_key FROM regions p WHERE {InRange} AND {HasChildren}";

    private const string ChildrenSql = $"""
        SELECT p.region_key, p.parent_key, CASE WHEN {HasChildren} THEN 1 ELSE 0 END AS is_parent
        FROM @region_key_rows k JOIN regions p ON p.parent_key = k.region_key
        """;

    // A series whose last year has groups has no last count.
    private const string GroupedSql = """
        SELECT s.region_key, s.model, s.horizon, s.last_year,
            (SELECT COUNT(*) FROM counts c WHERE c.region_key = s.region_key) AS counts,
            (SELECT COUNT(*) FROM counts c WHERE c.region_key = s.region_key AND c.year = s.last_year) AS last_counts
        FROM @region_key_rows k JOIN series s ON s.region_key = k.region_key
        WHERE s.last_year IS NOT NULL AND (s.last_count IS NULL OR s.model = 'cohort')
        """;

    /// <summary>The sizes of those of some regions that have sexes and ages, by key. They take far more memory than the others.</summary>
    public static async Task<Dictionary<string, GroupedRegion>> GroupedAsync(this Session session, IEnumerable<string> keys) =>
        (await session.QueryForAsync<RegionKeyRow, GroupedRegion>(GroupedSql, keys.Select(key => new RegionKeyRow(key))))
        .OrderBy(row => row.Model != "cohort").DistinctBy(row => row.RegionKey).ToDictionary(row => row.RegionKey);

    /// <summary>Of those that a part lists, only the ones that still are roots.</summary>
    public static async Task<List<string>> RootKeysAsync(this Session session, RunPartRow part) => part.Roots is { } listed
        ? [.. from link in await new StoredRegions(session).LinksAsync(ChangeLog.Split(listed)) where link.Parent is null select link.Key]
        : await session.QueryAsync<string>(RangeRootsSql, part);

    /// <summary>The regions of a part that have a parent or children.</summary>
    public static async Task<Hierarchy<RegionLink>> FamiliesAsync(this Session session, RunPartRow part)
    {
        var roots = part.Roots is null ? await session.QueryAsync<string>(RangeHeadsSql, part) : await session.RootKeysAsync(part);

        // A region that moves between two queries may be met twice.
        var (links, met) = (new List<RegionLink>(), roots.ToHashSet());
        await Hierarchy.WalkAsync(roots, async level =>
        {
            var next = new List<string>();
            foreach (var parents in level.Chunk(ParentsAtOnce))
            {
                // Siblings share one string for their parent's key, since there may be a million of them.
                var rows = (await session.QueryForAsync<RegionKeyRow, LinkRow>(ChildrenSql, parents.Select(key => new RegionKeyRow(key))))
                    .FindAll(row => met.Add(row.RegionKey));
                links.AddRange(rows.GroupBy(row => row.ParentKey, row => row.RegionKey)
                    .SelectMany(siblings => siblings.Select(key => new RegionLink(key, siblings.Key))));
                next.AddRange(rows.Where(row => row.IsParent == 1).Select(row => row.RegionKey));
            }

            return next;
        });
        var heads = roots.Intersect(links.Select(link => link.Parent!)).Select(root => new RegionLink(root, Parent: null)).ToList();
        return Hierarchy.Of(heads.Concat(links));
    }

    /// <returns>Gives the root above any of the keys, or the key itself.</returns>
    public static async Task<Func<string, string>> RootsOfAsync(this Session session, IEnumerable<string> keys)
    {
        var parents = (await new StoredRegions(session).LineagesAsync(keys)).ToDictionary(link => link.Key, link => link.Parent);

        // Links that were read at different moments may form a cycle. The next run has the changes that made it.
        return key => Hierarchy.Lineage(key, parents.GetValueOrDefault).Last();
    }

    private sealed record LinkRow
    {
        public required string RegionKey { get; init; }

        public string? ParentKey { get; init; }

        public int IsParent { get; init; }
    }
}
