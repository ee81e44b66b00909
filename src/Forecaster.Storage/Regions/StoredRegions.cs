using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>The store, as the source of what loaded regions need from other regions.</summary>
internal sealed class StoredRegions(Session session) : IRegionSource
{
    private const string ChildCountsSql = """
        SELECT c.*, r.parent_key, r.ended_in FROM @family_year_rows k JOIN regions r ON r.parent_key = k.parent_key
        JOIN counts c ON c.region_key = r.region_key AND c.year = k.year AND c.indicator = k.indicator
        """;

    private const string PredecessorsSql = """
        SELECT region_key, region, ended_in, successors, splits FROM regions WHERE ended_in IS NOT NULL AND successors IS NOT NULL
        UNION ALL SELECT region_key, region, ended_in, successors, splits FROM regions WHERE has_splits = 1
        """;

    private const string InheritingSql = "SELECT region_key FROM regions WHERE inherited IS NOT NULL";

    private const string AssumingSql = "SELECT * FROM regions WHERE has_assumptions = 1";

    // Two queries, so that each has an index. Earlier formats have ended regions without a time.
    private const string RedrawnSql = """
        SELECT * FROM regions WHERE redrawn_at IS NOT NULL AND ended_in IS NULL AND former_parent IS NOT NULL
        UNION ALL SELECT * FROM regions WHERE ended_in IS NOT NULL
        """;

    private const string LinksSql =
        "SELECT r.region_key, r.parent_key FROM @region_key_rows k JOIN regions r ON r.region_key = k.region_key";

    public Task<Dictionary<string, RegionRecord>> LoadAsync(IEnumerable<string> keys) => session.LoadRegionsAsync(keys, _ => Series.Replay);

    public Task CompleteAsync(IEnumerable<RegionRecord> records) => session.LoadWholeAsync(records);

    public async Task<List<ChildCount>> ChildCountsAsync(IReadOnlySet<FamilyYear> years)
    {
        var wanted = years.Select(one => new FamilyYearRow(one.Parent, one.Indicator, one.Year));
        return (await session.QueryForAsync<FamilyYearRow, ChildRow>(ChildCountsSql, wanted)).ConvertAll(row =>
            new ChildCount(row.ParentKey, row.RegionKey, row.EndedIn is not null, row.ToCount(), (Trust)row.Trust == Trust.Confirmed));
    }

    public async Task<BoundaryChanges> BoundaryChangesAsync() =>
        new((await session.QueryAsync<RegionRow>(PredecessorsSql))
            .SelectMany(row => BoundaryChanges.DeclaredBy(row.RegionKey, row.ToDetails())));

    public Task<List<string>> InheritingAsync() => session.QueryAsync<string>(InheritingSql);

    public async Task<Dictionary<string, RegionDetails>> AssumingAsync() =>
        (await session.QueryAsync<RegionRow>(AssumingSql)).ToDictionary(row => row.RegionKey, row => row.ToDetails());

    public async Task<List<RegionDetails>> RedrawnAsync() =>
        (await session.QueryAsync<RegionRow>(RedrawnSql)).ConvertAll(row => row.ToDetails());

    public async Task<List<RegionLink>> LinksAsync(IEnumerable<string> keys) =>
        (await session.QueryForAsync<RegionKeyRow, (string Key, string? Parent)>(LinksSql, keys.Select(key => new RegionKeyRow(key))))
        .ConvertAll(row => new RegionLink(row.Key, row.Parent));

    /// <summary>The keys of those among some regions that have a parent.</summary>
    public async Task<HashSet<string>> WithParentsAsync(IEnumerable<string> keys) =>
        [.. (await LinksAsync(keys.Distinct())).Where(link => link.Parent is not null).Select(link => link.Key)];

    /// <summary>The links of some regions and of all their ancestors.</summary>
    public async Task<List<RegionLink>> LineagesAsync(IEnumerable<string> keys)
    {
        var all = new List<RegionLink>();
        await Hierarchy.WalkAsync(keys, async level =>
        {
            var links = await LinksAsync(level);
            all.AddRange(links);
            return links.Select(link => link.Parent).OfType<string>();
        });
        return all;
    }

    private sealed record ChildRow : CellRow
    {
        public required string ParentKey { get; init; }
        public int? EndedIn { get; init; }
        public int Trust { get; init; }
    }
}
