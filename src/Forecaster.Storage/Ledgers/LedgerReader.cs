using Forecaster.Core.Counts;
using Forecaster.Core.Ledger;
using Forecaster.Core.Models;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Ledgers;

/// <summary>
/// Loads regions with their series, and only those counts that the work in hand needs.
/// A region's version is read before the rest, so that any change in between fails the check in <see cref="LedgerWriter"/>.
/// </summary>
internal static class LedgerReader
{
    // Rows take more memory than the ledgers that are made from them.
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
    public static async Task<Dictionary<string, RegionLedger>> LoadLedgersAsync(
        this Session session, IEnumerable<string> keys, Func<RegionLedger, int> firstYear)
    {
        var ledgers = new Dictionary<string, RegionLedger>();
        foreach (var chunk in keys.Chunk(RegionsAtOnce))
        {
            var regions = await session.QueryForAsync<RegionKeyRow, RegionRow>(RegionsSql, chunk.Select(key => new RegionKeyRow(key)));
            var found = regions.Select(row => new RegionKeyRow(row.RegionKey));
            var series = await session.QueryForAsync<RegionKeyRow, SeriesRow>(SeriesSql, found);
            foreach (var (key, ledger) in await AssembleAsync(session, regions, series, firstYear))
            {
                ledgers[key] = ledger;
            }
        }

        return ledgers;
    }

    /// <summary>Adds to loaded ledgers the stored regions that are named as parents, and all their ancestors.</summary>
    public static async Task LoadAncestorsAsync(
        this Session session, Dictionary<string, RegionLedger> ledgers, IEnumerable<string?> parents, Func<RegionLedger, int> firstYear)
    {
        var seen = new HashSet<string>();
        for (var level = Unseen(parents); level.Count > 0; level = Unseen(level.Select(key => ledgers.GetValueOrDefault(key)?.Parent)))
        {
            var missing = level.FindAll(key => !ledgers.ContainsKey(key));
            foreach (var (key, ledger) in await session.LoadLedgersAsync(missing, firstYear))
            {
                ledgers[key] = ledger;
            }
        }

        List<string> Unseen(IEnumerable<string?> regions) =>
            [.. regions.Where(region => !string.IsNullOrEmpty(region)).Select(region => RegionKey.Of(region!)).Where(seen.Add)];
    }

    /// <summary>The regions without a parent in a range of keys, with counts only where a state's model has changed its version.</summary>
    public static async Task<Dictionary<string, RegionLedger>> LoadRootsAsync(this Session session, string afterKey, string lastKey)
    {
        var regions = await session.QueryAsync<RegionRow>(RegionRangeSql, new { afterKey, lastKey });
        var series = await session.QueryAsync<SeriesRow>(SeriesRangeSql, new { afterKey, lastKey });
        return await AssembleAsync(session, regions, series, ledger => ledger.FirstYearNeeded([]));
    }

    private static async Task<Dictionary<string, RegionLedger>> AssembleAsync(
        Session session, List<RegionRow> regions, List<SeriesRow> series, Func<RegionLedger, int> firstYear)
    {
        var ledgers = regions.ToDictionary(row => row.RegionKey, row => row.ToLedger());
        var choices = new Dictionary<(string, string), ModelChoice>();
        foreach (var row in series)
        {
            if (!choices.TryGetValue((row.Model, row.Parameters), out var choice))
            {
                choices[(row.Model, row.Parameters)] = choice = UnavailableModel.OrParse(row.Model, row.Parameters);
            }

            // A region may have been created between the two queries.
            if (ledgers.TryGetValue(row.RegionKey, out var ledger))
            {
                ledger.Add(row.ToSeries(choice));
                ledger.StatesVersion = Math.Max(ledger.StatesVersion, row.RegionVersion);
            }
        }

        var wanted = ledgers.Values.Select(ledger => new RegionYearRow(ledger.Key, firstYear(ledger)));
        var counts = await session.QueryForAsync<RegionYearRow, CountRow>(CountsSql, wanted.Where(row => row.FirstYear != Series.UpToDate));
        foreach (var row in counts)
        {
            ledgers[row.RegionKey].Counts.Restore(row.ToRecorded());
        }

        return ledgers;
    }
}
