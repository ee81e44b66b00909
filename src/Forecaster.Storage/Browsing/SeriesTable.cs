using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <summary>Lists regions' series with their figures. However many there are, it holds little more than the rows up to the page.</summary>
internal static class SeriesTable
{
    private const int RegionsAtOnce = 1000;

    private const string ChildrenSql = """
        SELECT k.region_key, (SELECT COUNT(*) FROM regions c WHERE c.parent_key = k.region_key) FROM @region_key_rows k
        """;

    public static async Task<SeriesPage> SeriesAsync(this Session session, SeriesQuery query)
    {
        var (indicators, end, total) = (new SortedSet<string>(StringComparer.Ordinal), query.Offset + query.Limit, 0);
        var all = LinesAsync(session, query, indicators).Where(query.Shows).Select(line => line with { Place = total++ });

        // Without an order to find, one row past the page is all that needs reading.
        var first = query.Sort is null ? await all.Take(end + 1).ToListAsync() : await all.FirstByAsync(query.Order, end + 1);
        var page = await FilledAsync(session, query, [.. first.Take(end).Skip(query.Offset)]);
        return page with { Total = query.Sort is not null || first.Count <= end ? total : null, Indicators = [.. indicators] };
    }

    private static async IAsyncEnumerable<ListedSeries> LinesAsync(Session session, SeriesQuery query, SortedSet<string> indicators)
    {
        var size = query.Sort is null ? Math.Min(query.Offset + query.Limit + 1, RegionsAtOnce) : RegionsAtOnce;
        await foreach (var regions in session.MatchesAsync(query.Regions with { Limit = size }).Select(one => one.Row).Chunk(size))
        {
            var series = await session.SeriesOfAsync(regions.Select(region => region.RegionKey), query.Regions.SeesAll);
            var rates = query.IsPer100k ? await RatesAsync(session, query, series) : [];
            var points = query.Year is null ? null : await session.LatestTotalsAsync(regions.Select(region => region.RegionKey));
            foreach (var region in regions)
            {
                // A region that has nothing of the indicator is listed too: it has not reported, or it leads to others.
                indicators.UnionWith(series[region.RegionKey].Select(one => one.Indicator));
                var wanted = series[region.RegionKey].Where(query.Lists);
                foreach (var one in wanted.DefaultIfEmpty())
                {
                    var rated = one is null ? null
                        : one with { Count = rates.GetValueOrDefault((region.RegionKey, one.Indicator)) ?? one.Count };
                    rated = rated is null || points is null ? rated
                        : rated with { Forecast = points[(region.RegionKey, rated.Indicator)].FirstOrDefault(at => at.Year == query.Year) };
                    yield return new ListedSeries(region.Region, region.Name, region.Parent, region.EndedIn, rated)
                    {
                        Key = region.RegionKey,
                        Change = query.ChangeOf(rated),
                    };
                }
            }
        }
    }

    /// <summary>The last counts with their rates, which take the regions' past.</summary>
    private static async Task<Dictionary<(string, string), YearTotal?>> RatesAsync(
        Session session, SeriesQuery query, ILookup<string, FoundSeries> series)
    {
        var people = await PeopleAsync(session, query, series.Select(one => one.Key));
        var rates = new Dictionary<(string, string), YearTotal?>();
        foreach (var same in series.SelectMany(region => region.Where(query.Lists), (region, one) => (region.Key, one.Indicator))
            .GroupBy(one => one.Indicator, one => one.Key))
        {
            var cases = await new PastTotals(session, same.Key, query.Regions.Includes).LoadAsync(same);
            same.ToList().ForEach(key => rates[(key, same.Key)] = cases[key] is [.., var last] ? cases.Rated(key, last, people) : null);
        }

        return rates;
    }

    /// <summary>The page, with what is read only for the rows that are shown.</summary>
    private static async Task<SeriesPage> FilledAsync(Session session, SeriesQuery query, List<ListedSeries> lines)
    {
        var keys = lines.Select(line => line.Key).Distinct().ToList();
        var children = (await session.QueryForAsync<RegionKeyRow, (string, long)>(ChildrenSql, keys.Select(key => new RegionKeyRow(key))))
            .ToDictionary();
        var points = await session.LatestTotalsAsync(keys);
        var people = query.IsPer100k ? await PeopleAsync(session, query, keys) : null;
        var (past, sources) = (new Dictionary<string, PastTotals>(), new List<string>());
        foreach (var same in lines.GroupBy(IndicatorOf, line => line.Key))
        {
            past[same.Key] = await new PastTotals(session, same.Key, query.Regions.Includes).LoadAsync(same);
            sources.AddRange(await past[same.Key].SourcesAsync());
        }

        var ancestors = await AncestorsAsync(session, query.Regions);
        return new SeriesPage(lines.ConvertAll(Filled)) { Sources = [.. sources.Distinct()], Ancestors = ancestors };

        ListedSeries Filled(ListedSeries line)
        {
            // A sum that has no count for its origin has an earlier one.
            var totals = past[IndicatorOf(line)];
            var counts = totals[line.Key].Select(count => totals.Rated(line.Key, count, people)).ToList();
            var series = line.Series is { Count: null } lacking ? lacking with { Count = counts.LastOrDefault() } : line.Series;
            return line with
            {
                Series = series,
                Change = query.ChangeOf(series),
                Children = children[line.Key],
                Counts = counts,
                Points = series is null ? [] : [.. points[(line.Key, series.Indicator)]],
            };
        }

        string IndicatorOf(ListedSeries line) => line.Series?.Indicator ?? query.Indicator ?? Indicators.Population;
    }

    private static async Task<List<NamedRegion>> AncestorsAsync(Session session, RegionQuery query)
    {
        var line = new List<NamedRegion>();
        await Hierarchy.WalkAsync(query.RegionKey is { } key ? [key] : [], async level =>
        {
            var regions = (await session.LoadRegionsAsync(level.Where(query.Includes), _ => Series.UpToDate)).Values;
            line.InsertRange(0, regions.Select(one => new NamedRegion(one.Region, one.Name)));
            return regions.Select(one => one.ParentKey).OfType<string>();
        });
        return [.. line.SkipLast(1)];
    }

    private static Task<PastTotals> PeopleAsync(Session session, SeriesQuery query, IEnumerable<string> keys) =>
        new PastTotals(session, Indicators.Population, query.Regions.Includes).LoadAsync(keys);
}
