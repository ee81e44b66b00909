using Forecaster.Core.Counts;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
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
    public static async Task PrepareAsync(this Session session, FamilyReview review, Dictionary<string, RegionRecord> records)
    {
        var keys = (await session.QueryAsync<RegionRow>(EndedSql))
            .Where(row => row.ToDetails().Successors.Any(successor => records.ContainsKey(RegionKey.Of(successor))))
            .Select(row => row.RegionKey);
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
