using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.History;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>A place in the list of holds, which is in the order of regions' keys and then of cells.</summary>
internal readonly record struct HoldPosition(string RegionKey, Count Cell);

/// <summary>The counts that are held, and those that were. A hold that has ended stays, so that old versions can be explained.</summary>
internal static class HoldStore
{
    private const string Columns = """
        region_key, year, indicator, sex, age, value, standard_error, status, kept_value, kept_standard_error, kept_status, reason,
        since_version
        """;

    private const string InsertSql = $"INSERT INTO holds ({Columns}) SELECT {Columns} FROM @hold_rows r";

    // A region's holds are found by its key. Given "until_version IS NULL", SQLite would go through all open holds for each region.
    private const string EndSql = """
        UPDATE holds SET until_version = h.since_version
        FROM @hold_rows h
        WHERE holds.region_key = h.region_key AND holds.year = h.year AND holds.indicator = h.indicator AND holds.sex = h.sex
            AND holds.age = h.age AND COALESCE(holds.until_version, 0) = 0
        """;

    private const string OpenSql =
        "SELECT h.* FROM @region_key_rows k JOIN holds h ON h.region_key = k.region_key AND COALESCE(h.until_version, 0) = 0";

    private const string PastSql = "SELECT * FROM holds WHERE region_key = @key ORDER BY year, indicator";

    private const string HeldRegionsSql = $"""
        SELECT r.region_key, r.region FROM regions r
        WHERE r.region_key IN (SELECT h.region_key FROM holds h WHERE h.until_version IS NULL) AND {RegionRow.GoesOn}
        """;

    public static async Task SaveHoldsAsync(this Session session, List<RegionRecord> records)
    {
        var held = records.FindAll(record => record.StoredHolds.Count + record.HoldDecision.Holds.Count > 0);
        await session.ExecuteForAsync(EndSql, held.SelectMany(one => Rows(one, one.StoredHolds.Except(one.HoldDecision.Holds))));
        await session.ExecuteForAsync(InsertSql, held.SelectMany(one => Rows(one, one.HoldDecision.Holds.Except(one.StoredHolds))));

        static IEnumerable<HoldRow> Rows(RegionRecord record, IEnumerable<Hold> holds) =>
            holds.Select(hold => new HoldRow(record.Key, hold, record.Version + 1));
    }

    /// <summary>By the key of the region, in the order of their cells.</summary>
    public static async Task<ILookup<string, Hold>> OpenHoldsAsync(this Session session, IEnumerable<string> keys) =>
        (await session.QueryForAsync<RegionKeyRow, HoldRow>(OpenSql, keys.Select(key => new RegionKeyRow(key))))
        .OrderBy(row => row.ToCount(), Count.CellOrder)
        .ToLookup(row => row.RegionKey, row => row.ToHold());

    public static async Task<List<PastHold>> PastHoldsAsync(this Session session, string key) =>
        (await session.QueryAsync<EndedRow>(PastSql, new { key }))
        .ConvertAll(row => new PastHold(row.ToHold(), row.SinceVersion, row.UntilVersion));

    /// <summary>The counts and assumptions that are held now, by region and year. Those of a region that has ended harm nothing.</summary>
    /// <param name="includes">Which regions, by key, to list.</param>
    public static async Task<ListPage<HeldCount, HoldPosition>> HeldCountsAsync(
        this Session session, Func<string, bool> includes, int limit, HoldPosition? after = null)
    {
        var heldRegions = (await session.QueryAsync<(string Key, string Region)>(HeldRegionsSql))
            .Where(one => string.CompareOrdinal(one.Key, after?.RegionKey) >= 0).OrderBy(one => one.Key, StringComparer.Ordinal);

        // Each region gives at least one hold, except perhaps the one where the last page ended. One more shows that a page follows.
        var regions = heldRegions.Where(one => includes(one.Key)).Take(limit + 2).ToList();
        var holds = await session.OpenHoldsAsync(regions.Select(one => one.Key));
        var counts = regions.SelectMany(region => holds[region.Key], (region, hold) =>
            (Message: hold.ToMessage(region.Region), Position: new HoldPosition(region.Key, hold.Sent.Cell)));
        var assumptions = (await session.HeldAssumptionsAsync()).Where(one => includes(one.Key)).Select(one => (
            Message: one.Held.ToMessage(one.Region.Region),
            Position: new HoldPosition(one.Key, one.Held.Assumed.Cell)));
        var order = Comparer<HoldPosition>.Create((a, b) =>
            string.CompareOrdinal(a.RegionKey, b.RegionKey) is not 0 and var byRegion ? byRegion : Count.CompareCells(a.Cell, b.Cell));
        var remaining = counts.Concat(assumptions)
            .Where(one => after is not { } last || order.Compare(one.Position, last) > 0)
            .OrderBy(one => one.Position, order);
        return await remaining.ToAsyncEnumerable().FirstPageAsync(limit);
    }

    private sealed record EndedRow : HoldRow
    {
        public int? UntilVersion { get; init; }
    }
}
