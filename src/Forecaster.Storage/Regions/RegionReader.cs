using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>
/// Loads regions with their series, and only those counts that the work in hand needs.
/// A region's version is read before the rest, so that any change in between fails the check in <see cref="RegionWriter"/>.
/// </summary>
internal static class RegionReader
{
    // Rows take more memory than the records that are made from them.
    private const int RegionsAtOnce = 4000;

    private const string RegionsSql = "SELECT r.* FROM @region_key_rows k JOIN regions r ON r.region_key = k.region_key";
    private const string SeriesSql = "SELECT s.* FROM @region_key_rows k JOIN series s ON s.region_key = k.region_key";
    private const string Roots = "r.parent_key IS NULL AND r.region_key > @afterKey AND r.region_key <= @lastKey";
    private const string RegionRangeSql = $"SELECT r.* FROM regions r WHERE {Roots}";
    private const string SeriesRangeSql = $"SELECT s.* FROM regions r JOIN series s ON s.region_key = r.region_key WHERE {Roots}";

    private const string CountsSql = """
        SELECT c.* FROM @region_year_rows k JOIN counts c ON c.region_key = k.region_key AND c.year >= k.first_year
        """;

    /// <summary>Those of the regions that are stored, by key.</summary>
    /// <param name="firstYear">The first year of a region's counts to load.</param>
    public static async Task<Dictionary<string, RegionRecord>> LoadRegionsAsync(
        this Session session, IEnumerable<string> keys, Func<RegionRecord, int> firstYear)
    {
        var records = new Dictionary<string, RegionRecord>();
        foreach (var chunk in keys.Chunk(RegionsAtOnce))
        {
            var regions = await session.QueryForAsync<RegionKeyRow, RegionRow>(RegionsSql, chunk.Select(key => new RegionKeyRow(key)));
            var found = regions.Select(row => new RegionKeyRow(row.RegionKey));
            var series = await session.QueryForAsync<RegionKeyRow, SeriesRow>(SeriesSql, found);
            foreach (var (key, record) in await AssembleAsync(session, regions, series, firstYear))
            {
                records[key] = record;
            }
        }

        return records;
    }

    /// <summary>Adds to loaded records the stored regions that are named as parents, and all their ancestors.</summary>
    public static async Task LoadAncestorsAsync(
        this Session session, Dictionary<string, RegionRecord> records, IEnumerable<string?> parents, Func<RegionRecord, int> firstYear)
    {
        var seen = new HashSet<string>();
        for (var level = Unseen(parents); level.Count > 0; level = Unseen(level.Select(key => records.GetValueOrDefault(key)?.Parent)))
        {
            var missing = level.FindAll(key => !records.ContainsKey(key));
            foreach (var (key, record) in await session.LoadRegionsAsync(missing, firstYear))
            {
                records[key] = record;
            }
        }

        List<string> Unseen(IEnumerable<string?> regions) =>
            [.. regions.Where(region => !string.IsNullOrEmpty(region)).Select(region => RegionKey.Of(region!)).Where(seen.Add)];
    }

    /// <summary>The regions without a parent in a range of keys, with counts only where a state's model has changed its version.</summary>
    public static async Task<Dictionary<string, RegionRecord>> LoadRootsAsync(this Session session, string afterKey, string lastKey)
    {
        var regions = await session.QueryAsync<RegionRow>(RegionRangeSql, new { afterKey, lastKey });
        var series = await session.QueryAsync<SeriesRow>(SeriesRangeSql, new { afterKey, lastKey });
        return await AssembleAsync(session, regions, series, record => record.FirstYearNeeded([]));
    }

    private static async Task<Dictionary<string, RegionRecord>> AssembleAsync(
        Session session, List<RegionRow> regions, List<SeriesRow> series, Func<RegionRecord, int> firstYear)
    {
        var records = regions.ToDictionary(row => row.RegionKey, row => row.ToRecord());
        var choices = new Dictionary<(string, string), ModelChoice>();
        foreach (var row in series)
        {
            if (!choices.TryGetValue((row.Model, row.Parameters), out var choice))
            {
                choices[(row.Model, row.Parameters)] = choice = UnavailableModel.OrParse(row.Model, row.Parameters);
            }

            // A region may have been created between the two queries.
            if (records.TryGetValue(row.RegionKey, out var record))
            {
                record.Add(row.ToSeries(choice));
                record.StatesVersion = Math.Max(record.StatesVersion, row.RegionVersion);
            }
        }

        var wanted = records.Values.Select(record => new RegionYearRow(record.Key, firstYear(record)));
        var counts = await session.QueryForAsync<RegionYearRow, CountRow>(CountsSql, wanted.Where(row => row.FirstYear != Series.UpToDate));
        foreach (var row in counts)
        {
            records[row.RegionKey].Counts.Restore(row.ToReported());
        }

        return records;
    }
}
