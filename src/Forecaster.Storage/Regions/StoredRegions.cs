using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>The store, as the source of what loaded regions need from other regions.</summary>
internal sealed class StoredRegions(Session session) : IRegionSource
{
    private const string ChildCountsSql = """
        SELECT c.*, r.parent_key, r.ended_in FROM @region_year_rows k JOIN regions r ON r.parent_key = k.region_key
        JOIN counts c ON c.region_key = r.region_key AND c.year = k.first_year AND c.indicator = 'population'
        """;

    private const string EndedSql = "SELECT * FROM regions WHERE ended_in IS NOT NULL AND successors IS NOT NULL";

    public Task<Dictionary<string, RegionRecord>> LoadAsync(IEnumerable<string> keys) => session.LoadRegionsAsync(keys, _ => Series.Replay);

    public Task CompleteAsync(IEnumerable<RegionRecord> records) => session.LoadWholeAsync(records);

    public async Task<List<ChildCount>> ChildCountsAsync(IReadOnlySet<(string Parent, int Year)> years)
    {
        var wanted = years.Select(year => new RegionYearRow(year.Parent, year.Year));
        var rows = await session.QueryForAsync<RegionYearRow, ChildRow>(ChildCountsSql, wanted);
        return rows.ConvertAll(row => new ChildCount(row.ParentKey, row.RegionKey, row.EndedIn is not null, row.ToCount()));
    }

    public async Task<ILookup<string, string>> PredecessorsAsync() => (await session.QueryAsync<RegionRow>(EndedSql))
        .SelectMany(row => row.ToDetails().Successors, (row, successor) => (row.RegionKey, Successor: RegionKey.Of(successor)))
        .ToLookup(pair => pair.Successor, pair => pair.RegionKey);

    private sealed record ChildRow : CellRow
    {
        public required string ParentKey { get; init; }
        public int? EndedIn { get; init; }
    }
}
