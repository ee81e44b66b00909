using System.Collections.ObjectModel;
using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

internal sealed record SeriesKeyRow(string RegionKey, [property: Repeats] string Indicator);

/// <summary>
/// Regions' yearly totals of an indicator, without those that are held. A region that has no counts has its children's sum,
/// in the years that they all counted, across any mergers and splits among them.
/// </summary>
internal sealed class PastTotals(Session session, string indicator, Func<string, bool> includes)
{
    // Past so many regions within, a sum's past would take seconds to read, and is left out.
    private const int MostRegions = 10_000;
    private const int MostSourcesAsked = 50;

    // Beside the named ones, which would otherwise be credited with all the counts.
    private const string UnnamedSource = "a source that was not named";

    // The holds are joined here, as Hold.Apply would apply them, so that a page of 10,000 regions need not load their whole records.
    private const string CountsSql = """
        SELECT c.region_key, c.year, c.sex, c.age, CASE WHEN h.year IS NULL THEN c.value ELSE h.kept_value END AS value
        FROM @series_key_rows k JOIN counts c ON c.region_key = k.region_key AND c.indicator = k.indicator
        LEFT JOIN holds h ON h.region_key = c.region_key AND h.year = c.year AND h.indicator = c.indicator AND h.sex = c.sex
            AND h.age = c.age AND COALESCE(h.until_version, 0) = 0
        """;

    private const string ChildrenSql = $"""
        SELECT r.region_key, r.parent_key, CASE WHEN {RegionRow.GoesOn} THEN 1 ELSE 0 END
        FROM @region_key_rows k JOIN regions r ON r.parent_key = k.region_key
        """;

    private const string SourcesSql = """
        SELECT DISTINCT s.source FROM @series_key_rows k JOIN counts c ON c.region_key = k.region_key AND c.indicator = k.indicator
        JOIN submissions s ON s.submission_key = c.submission_key
        """;

    // Null for a region that is not the reader's, or lies past the limit.
    private readonly Dictionary<string, List<Count>?> totals = [];
    private readonly HashSet<string> partial = [];

    /// <summary>Earliest first. Empty where there are none to give.</summary>
    public IReadOnlyList<YearTotal> this[string key] =>
        totals.GetValueOrDefault(key)?.ConvertAll(total => new YearTotal(total.Year, total.Value)) ?? [];

    /// <summary>A region's cases with their rate, where both they and its people are the whole region's.</summary>
    public YearTotal Rated(string key, YearTotal cases, PastTotals? people) =>
        indicator != Indicators.Population && people?[key].FirstOrDefault(one => one.Year == cases.Year) is { Value: > 0 } those
        && !partial.Contains(key) && !people.partial.Contains(key)
            ? cases with { Per100k = 100_000 * cases.Value / those.Value }
            : cases;

    public async Task<PastTotals> LoadAsync(IEnumerable<string> keys)
    {
        var (links, ended, room) = (new List<RegionLink>(), new HashSet<string>(), MostRegions);
        await Hierarchy.WalkAsync(keys, async level =>
        {
            var uncounted = await LoadOwnAsync(level.FindAll(key => includes(key)));
            var children = await session.QueryForAsync<RegionKeyRow, (string Key, string Parent, long GoesOn)>(ChildrenSql, uncounted);
            ended.UnionWith(children.Where(child => child.GoesOn == 0).Select(child => child.Key));
            links.AddRange(children.Select(child => new RegionLink(child.Key, child.Parent)));
            return (room -= children.Count) >= 0 ? children.Select(child => child.Key) : [];
        });

        var heads = links.Select(link => link.Parent!).Except(links.Select(link => link.Key)).Select(key => new RegionLink(key, null));
        var hierarchy = Hierarchy.Of([.. heads, .. links.DistinctBy(link => link.Key)]);
        var handovers = await HandoversAsync(links.Select(link => link.Key));
        foreach (var parent in hierarchy.ChildrenFirst().Where(one => hierarchy.ChildrenOf(one) is not []))
        {
            var children = hierarchy.ChildrenOf(parent).Select(child => child.Key)
                .Where(key => !ended.Contains(key) || handovers[key].Any()).ToDictionary(key => key, totals.GetValueOrDefault);
            totals[parent.Key] = children.ContainsValue(null)
                ? null
                : RedrawnSum.Of(children!, ended, children.Keys.SelectMany(key => handovers[key]));
            if (children.Any(child => !ended.Contains(child.Key) && (child.Value is not [_, ..] || partial.Contains(child.Key))))
            {
                partial.Add(parent.Key);
            }
        }

        return this;
    }

    /// <summary>Who published the counts that were loaded, as far as the first regions show.</summary>
    public async Task<List<string>> SourcesAsync()
    {
        var keys = totals.Keys.Take(MostSourcesAsked).Concat(totals.Keys.TakeLast(MostSourcesAsked)).Distinct();
        var rows = await session.QueryForAsync<SeriesKeyRow, SourceRow>(SourcesSql, keys.Select(key => new SeriesKeyRow(key, indicator)));
        List<string> named = [.. rows.Select(row => row.Source).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        return named is not [] && rows.Exists(row => row.Source is null) ? [.. named, UnnamedSource] : named;
    }

    /// <summary>The changes of boundaries that some regions gave their ground in, by those regions' keys.</summary>
    private async Task<ILookup<string, Handover>> HandoversAsync(IEnumerable<string> keys)
    {
        var source = new StoredRegions(session);
        var changes = keys.Any() ? await source.BoundaryChangesAsync() : new BoundaryChanges([]);
        var successions = keys.SelectMany(changes.OutOf).DistinctBy(one => (one.Predecessor, one.LastYear)).ToList();
        var regions = new Predecessors(changes, ReadOnlyDictionary<string, RegionRecord>.Empty);
        await regions.LoadAsync(source, successions);
        return successions.ToLookup(one => one.Predecessor, one => regions.RedrawingOf(one).ToHandover());
    }

    /// <returns>The regions that have no count.</returns>
    private async Task<List<RegionKeyRow>> LoadOwnAsync(List<string> keys)
    {
        var rows = (await session.QueryForAsync<SeriesKeyRow, ValueRow>(CountsSql, keys.Select(key => new SeriesKeyRow(key, indicator))))
            .ToLookup(row => row.RegionKey);
        foreach (var key in keys)
        {
            var counts = rows[key].Where(row => row.Value is not null)
                .Select(row => (row with { Indicator = indicator, Status = "final" }).ToCount());
            totals[key] = Years.Totals(counts, indicator);
        }

        return [.. keys.Where(key => !rows.Contains(key)).Select(key => new RegionKeyRow(key))];
    }

    private sealed record ValueRow : CellRow;

    private sealed record SourceRow(string? Source);
}
