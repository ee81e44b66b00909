using Forecaster.Core.Counts;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>Reads what loaded regions need of other regions: their relatives' counts for a review, and their predecessors'.</summary>
internal static class RelativesReader
{
    private const string ChildCountsSql = """
        SELECT c.*, r.parent_key, r.ended_in FROM @region_year_rows k JOIN regions r ON r.parent_key = k.region_key
        JOIN counts c ON c.region_key = r.region_key AND c.year = k.first_year AND c.indicator = 'population'
        """;

    private const string EndedSql = "SELECT * FROM regions WHERE ended_in IS NOT NULL AND successors IS NOT NULL";

    private const string AssumingSql = "SELECT region_key FROM regions WHERE assumptions IS NOT NULL";

    private const string ChildKeysSql = "SELECT c.region_key FROM @region_key_rows k JOIN regions c ON c.parent_key = k.region_key";

    /// <summary>Adds to the records all that their assumptions may clash with: see <see cref="AssumptionReview.Judge"/>.</summary>
    /// <param name="keys">Of the regions that are sent assumptions.</param>
    public static async Task LoadForAssumptionsAsync(
        this Session session, Dictionary<string, RegionRecord> records, IEnumerable<string> keys, Func<RegionRecord, int> firstYear)
    {
        var heads = keys.Union(await session.QueryAsync<string>(AssumingSql)).ToList();
        await AddAsync(heads);
        await session.LoadAncestorsAsync(records, [.. records.Values.Select(record => record.Parent)], firstYear);
        var parents = records.Values.Select(record => record.Parent).OfType<string>().Select(RegionKey.Of).Union(heads);
        await AddAsync((await session.ChildKeysAsync(parents)).ConvertAll(row => row.RegionKey));

        async Task AddAsync(List<string> wanted)
        {
            foreach (var (key, record) in await session.LoadRegionsAsync(wanted.FindAll(key => !records.ContainsKey(key)), firstYear))
            {
                records[key] = record;
            }
        }
    }

    public static Task<List<RegionKeyRow>> ChildKeysAsync(this Session session, IEnumerable<string> parents) =>
        session.QueryForAsync<RegionKeyRow, RegionKeyRow>(ChildKeysSql, parents.Select(key => new RegionKeyRow(key)));

    /// <summary>Gives the records under <c>cohort</c> the rates that they lack, where an ancestor has them.</summary>
    /// <param name="ancestors">Those that are already loaded, with all their counts. The others are added.</param>
    public static async Task LendRatesAsync(
        this Session session, IEnumerable<RegionRecord> records, Dictionary<string, RegionRecord> ancestors)
    {
        var wanting = records.Where(AncestorsRates.AreWantedBy).ToList();
        await session.LoadAncestorsAsync(ancestors, wanting.Select(record => record.Parent), _ => Series.Replay);
        if (ancestors.Values.Any(AncestorsRates.AreHeldBy))
        {
            await session.LoadWholeAsync(wanting);
            wanting.ForEach(record => record.AncestorsRates = AncestorsRates.For(record, key => ancestors[key]));
        }
    }

    /// <summary>The regions that have successors, by the key of each successor.</summary>
    public static async Task<ILookup<string, string>> PredecessorsAsync(this Session session) =>
        (await session.QueryAsync<RegionRow>(EndedSql))
        .SelectMany(row => row.ToDetails().Successors, (row, successor) => (row.RegionKey, Successor: RegionKey.Of(successor)))
        .ToLookup(pair => pair.Successor, pair => pair.RegionKey);

    /// <summary>Decides which counts of the doubted records are held.</summary>
    /// <param name="doubted">From <see cref="FamilyReview.InDoubt"/>. It is emptied as they are settled.</param>
    /// <param name="inHand">Records that may be newer than the store.</param>
    public static async Task ReviewAsync(
        this Session session, FamilyReview review, List<RegionRecord> doubted, IReadOnlyDictionary<string, RegionRecord> inHand)
    {
        await session.LoadWholeAsync(doubted);
        while (!review.TrySettle(doubted))
        {
            var wanted = review.Relatives.WantedParents.ToLookup(inHand.ContainsKey);
            await session.LoadWholeAsync(wanted[true].Select(key => inHand[key]));
            var parents = await session.LoadRegionsAsync(wanted[false], _ => Series.Replay);
            var years = review.Relatives.WantedYears.Select(year => new RegionYearRow(year.Parent, year.Year));
            var children = await session.QueryForAsync<RegionYearRow, ChildRow>(ChildCountsSql, years);
            review.Relatives.Learn(
                inHand.Concat(parents).ToDictionary(),
                children.Select(row => new ChildCount(row.ParentKey, row.RegionKey, row.EndedIn is not null, row.ToCount())));
        }
    }

    /// <summary>Reviews the records, and gives those that are successors their inheritance, as a run needs them.</summary>
    /// <param name="predecessorKeys">From <see cref="PredecessorsAsync"/>.</param>
    public static async Task PrepareAsync(
        this Session session, FamilyReview review, Dictionary<string, RegionRecord> records, ILookup<string, string> predecessorKeys)
    {
        var keys = records.Keys.SelectMany(key => predecessorKeys[key]).Distinct();
        var predecessors = (await session.LoadRegionsAsync(keys, _ => Series.Replay)).Values;
        var doubted = FamilyReview.InDoubt(records.Values.Concat(predecessors));
        await session.ReviewAsync(review, doubted, inHand: new Dictionary<string, RegionRecord>());
        Inheritance.Bequeath(predecessors, records.GetValueOrDefault);
        await session.LoadWholeAsync(records.Values.Where(record => record.Inheritance is not null));
    }

    private sealed record ChildRow : CellRow
    {
        public required string ParentKey { get; init; }
        public int? EndedIn { get; init; }
    }
}
