using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>Loads the regions above and below some that are in hand.</summary>
internal static class RelativesReader
{
    private const string AssumingSql = "SELECT region_key FROM regions WHERE has_assumptions = 1";

    private const string ChildKeysSql = "SELECT c.region_key FROM @region_key_rows k JOIN regions c ON c.parent_key = k.region_key";

    /// <summary>Adds to the records all that their assumptions may clash with: see <see cref="AssumptionConsistency.Check"/>.</summary>
    /// <param name="keys">Of the regions that are sent assumptions.</param>
    public static async Task LoadForAssumptionsAsync(
        this Session session, Dictionary<string, RegionRecord> records, IEnumerable<string> keys, Func<RegionRecord, int> firstYear)
    {
        var heads = keys.Union(await session.QueryAsync<string>(AssumingSql)).ToList();
        await session.LoadMissingAsync(records, heads, firstYear);
        await session.LoadAncestorsAsync(records, [.. records.Values.Select(record => record.Parent)], firstYear);
        var parents = records.Values.Select(record => record.Parent).OfType<string>().Select(RegionKey.Of).Union(heads);
        await session.LoadMissingAsync(records, await session.ChildKeysAsync(parents), firstYear);
    }

    /// <summary>Adds to loaded records the stored regions that are named as parents, and all their ancestors.</summary>
    /// <param name="parents">As they are spelt. Null and empty ones are passed over.</param>
    public static Task LoadAncestorsAsync(
        this Session session, Dictionary<string, RegionRecord> records, IEnumerable<string?> parents, Func<RegionRecord, int> firstYear) =>
        Hierarchy.WalkAsync(parents.Where(parent => !string.IsNullOrEmpty(parent)).Select(parent => RegionKey.Of(parent!)), async keys =>
        {
            await session.LoadMissingAsync(records, keys, firstYear);
            return keys.Select(key => records.GetValueOrDefault(key)?.ParentKey).OfType<string>();
        });

    public static async Task<List<string>> ChildKeysAsync(this Session session, IEnumerable<string> parents) =>
        (await session.QueryForAsync<RegionKeyRow, RegionKeyRow>(ChildKeysSql, parents.Select(key => new RegionKeyRow(key))))
        .ConvertAll(row => row.RegionKey);

    /// <summary>The keys of a region and all within it, or null if they are more than a limit.</summary>
    public static async Task<List<string>?> KeysWithinAsync(this Session session, string head, int most)
    {
        var keys = new List<string>();
        await Hierarchy.WalkAsync([head], async level =>
        {
            keys.AddRange(level);
            return keys.Count > most ? [] : await session.ChildKeysAsync(level);
        });
        return keys.Count > most ? null : keys;
    }

    /// <summary>Adds to loaded records those of some stored regions that they lack.</summary>
    public static async Task LoadMissingAsync(
        this Session session, Dictionary<string, RegionRecord> records, List<string> keys, Func<RegionRecord, int> firstYear)
    {
        foreach (var (key, record) in await session.LoadRegionsAsync(keys.FindAll(key => !records.ContainsKey(key)), firstYear))
        {
            records[key] = record;
        }
    }
}
