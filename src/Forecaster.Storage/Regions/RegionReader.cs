using Forecaster.Core.Models;
using Forecaster.Core.Pipeline;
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

    private const string EarlierCountsSql = """
        SELECT c.* FROM @region_year_rows k JOIN counts c ON c.region_key = k.region_key AND c.year < k.first_year
        """;

    private const string RivalsSql =
        "SELECT c.* FROM @region_key_rows k JOIN superseded_counts c ON c.region_key = k.region_key AND c.is_void = 0";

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

    /// <summary>Loads what the records still lack of their counts, and their rivals.</summary>
    public static async Task LoadWholeAsync(this Session session, IEnumerable<RegionRecord> records)
    {
        var partial = records.Where(record => !record.Counts.IsWhole).ToDictionary(record => record.Key);
        var years = partial.Values.Select(record => new RegionYearRow(record.Key, record.Counts.LoadedFrom));
        var counts = await session.QueryForAsync<RegionYearRow, CountRow>(EarlierCountsSql, years);
        Restore(partial, counts, await RivalsAsync(session, partial.Values));
        foreach (var record in partial.Values)
        {
            record.Counts.LoadedFrom = Series.Replay;
        }
    }

    /// <summary>The regions without a parent in a range of keys, with counts only where a state or a check for holds is due.</summary>
    public static async Task<Dictionary<string, RegionRecord>> LoadRootsAsync(this Session session, string afterKey, string lastKey)
    {
        var regions = await session.QueryAsync<RegionRow>(RegionRangeSql, new { afterKey, lastKey });
        var series = await session.QueryAsync<SeriesRow>(SeriesRangeSql, new { afterKey, lastKey });
        return await AssembleAsync(session, regions, series, BaseForecasts.FirstYearNeededAlone);
    }

    private static async Task<Dictionary<string, RegionRecord>> AssembleAsync(
        Session session, List<RegionRow> regions, List<SeriesRow> series, Func<RegionRecord, int> firstYear)
    {
        var records = regions.ToDictionary(row => row.RegionKey, row => new RegionRecord(row.RegionKey, row.ToDetails(), row.Version));
        var doubted = regions.Where(row => row.InDoubt).Select(row => row.RegionKey).ToList();
        var holds = await session.OpenHoldsAsync(doubted);
        doubted.ForEach(key => records[key].RestoreDoubt([.. holds[key]]));
        var choices = new Dictionary<(string, string, int?), ModelChoice>();
        foreach (var row in series)
        {
            if (!choices.TryGetValue((row.Model, row.Parameters, row.Horizon), out var choice))
            {
                choice = UnavailableModel.OrParse(row.Model, row.Parameters).WithHorizon(row.Horizon);
                choices[(row.Model, row.Parameters, row.Horizon)] = choice;
            }

            // A region may have been created between the two queries.
            if (records.TryGetValue(row.RegionKey, out var record))
            {
                record.Add(row.ToSeries(choice));
                record.StatesVersion = Math.Max(record.StatesVersion, row.RegionVersion);
            }
        }

        var wanted = records.Values.Select(record => new RegionYearRow(record.Key, record.Counts.LoadedFrom = firstYear(record))).ToList();
        var counts = await session.QueryForAsync<RegionYearRow, CountRow>(CountsSql, wanted.Where(row => row.FirstYear != Series.UpToDate));
        Restore(records, counts, await RivalsAsync(session, records.Values.Where(record => record.Counts.IsWhole)));
        return records;
    }

    private static Task<List<CountRow>> RivalsAsync(Session session, IEnumerable<RegionRecord> records) =>
        session.QueryForAsync<RegionKeyRow, CountRow>(RivalsSql, records.Select(record => new RegionKeyRow(record.Key)));

    private static void Restore(Dictionary<string, RegionRecord> records, List<CountRow> counts, List<CountRow> rivals)
    {
        counts.ForEach(row => records[row.RegionKey].Counts.Restore(row.ToReported()));
        rivals.ForEach(row => records[row.RegionKey].Counts.RestoreRival(row.ToReported()));
    }
}
