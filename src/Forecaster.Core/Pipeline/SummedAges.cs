using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Models;
using Forecaster.Core.Reconciling;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>The sexes, ages, births and deaths of a parent that is a sum, from its children's as they are published.</summary>
internal static class SummedAges
{
    private static readonly int[] FiveYears = [.. Enumerable.Range(0, 18).Select(group => 5 * group)];

    /// <param name="regions">Reconciled. A parent comes with those of its children that have sexes and ages.</param>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions)
    {
        if (!regions.Any(region => region.Forecasts.Any(forecast => forecast.Forecast.Groups is not null)))
        {
            return regions;
        }

        var hierarchy = new Hierarchy<RegionForecasts>(regions, one => one.Region.Key, one => one.Region.ParentKey);
        var done = regions.ToDictionary(one => one.Region.Key);
        foreach (var parent in hierarchy.ChildrenFirst())
        {
            var children = hierarchy.ChildrenOf(parent).Select(child => done[child.Region.Key]).ToList();
            done[parent.Region.Key] = parent.Map(forecast => forecast.IsSum ? WithAges(forecast, children) : forecast);
        }

        return [.. regions.Select(one => done[one.Region.Key])];
    }

    private static SeriesForecast WithAges(SeriesForecast sum, List<RegionForecasts> children)
    {
        var parts = children.Select(child => child.Find(sum.Indicator)).OfType<SeriesForecast>()
            .Where(part => part.Fit.IsPartOfParent).Select(part => part.Forecast).ToList();
        return parts is not [] && parts.TrueForAll(part => part.Groups is not null) ? sum with { Forecast = Of(sum.Forecast, parts) } : sum;
    }

    /// <param name="children">Each has groups, and covers the years of the sum.</param>
    private static IndicatorForecast Of(IndicatorForecast sum, List<IndicatorForecast> children)
    {
        // Children may differ in their groups. The parent then has five-year groups at least, or its bands would be far from theirs.
        var ages = children.ConvertAll(child => new AgeBands(child.Points, child.Groups!));
        var groups =
            from sex in Enum.GetValues<Sex>()
            let starts = ages.Select(child => child.Starts(sex))
                .Aggregate((a, b) => a.SequenceEqual(b) ? a : [.. a.Intersect(b).Union(FiveYears).Order()])
            from start in starts.Index()
            let band = new AgeGroup(start.Item, start.Index + 1 < starts.Count ? starts[start.Index + 1] - 1 : null)
            let parts = ages.ConvertAll(child => child.Band(band, sex).Points)
            select new GroupForecast(sex, band.ToString(), [.. sum.Points.Select(point => SummedParent.Add(In(point.Year, parts)))]);
        var totals = children.ConvertAll(child => child.Points);
        return sum with { Groups = [.. groups], Points = [.. sum.Points.Select(one => one with { Change = Add(In(one.Year, totals)) })] };
    }

    private static List<ForecastPoint> In(int year, List<IReadOnlyList<ForecastPoint>> parts) =>
        parts.ConvertAll(points => points[year - points[0].Year]);

    private static PopulationChange Add(List<ForecastPoint> points) => new(
        points.Sum(point => point.Change!.Births), points.Sum(point => point.Change!.Deaths),
        points.Sum(point => point.Change!.NetMigration));
}
