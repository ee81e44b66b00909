using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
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
            .Where(part => part.Coherence.IsPartOfParent).Select(part => part.Forecast).ToList();
        return parts is not [] && parts.TrueForAll(part => part.Groups is not null) ? sum with { Forecast = Of(sum.Forecast, parts) } : sum;
    }

    /// <param name="children">Each has groups, and covers the years of the sum.</param>
    private static IndicatorForecast Of(IndicatorForecast sum, List<IndicatorForecast> children)
    {
        // The children's errors in each group are as correlated as those in their totals.
        var years = Enumerable.Range(sum.FirstYear, sum.Years.Length).ToList();
        var correlations = years.ConvertAll(year => CorrelatedErrors.Of(children.Select(child => child[year].Distribution.Deviation), 0)
            .Implying(sum[year].Distribution.Deviation).Correlation);

        // Children may differ in their groups. The parent then has five-year groups at least, or its bands would be far from theirs.
        var ages = children.ConvertAll(child => new AgeBands(child.Points, child.Groups!));
        var groups =
            from sex in Enum.GetValues<Sex>()
            let starts = ages.Select(child => child.Starts(sex))
                .Aggregate((a, b) => a.SequenceEqual(b) ? a : [.. a.Intersect(b).Union(FiveYears).Order()])
            from start in starts.Index()
            let band = new AgeGroup(start.Item, start.Index + 1 < starts.Count ? starts[start.Index + 1] - 1 : null)
            let parts = ages.ConvertAll(child => child.Band(band, sex).Points)
            select new GroupForecast(
                sex, band.ToString(), [.. years.Select(year => Add(In(year, parts), correlations[year - sum.FirstYear]))]);
        var changes = years.Select(year => Add(children.ConvertAll(child => child.Changes![year - child.FirstYear])));
        return sum with { Groups = [.. groups], Changes = [.. changes] };
    }

    private static List<ForecastPoint> In(int year, List<IReadOnlyList<ForecastPoint>> parts) =>
        parts.ConvertAll(points => points[year - points[0].Year]);

    private static ForecastPoint Add(List<ForecastPoint> points, double correlation)
    {
        var (parts, value) = (points.ConvertAll(Distribution.FromPoint), Apportionment.Sum(points.Select(point => point.Value)));
        var errors = CorrelatedErrors.Of(parts.Select(part => part.Deviation), correlation);
        return DistributionOfSum.Of(parts, value, errors.DeviationOfSum).ToPoint(points[0].Year, value);
    }

    private static PopulationChange Add(List<PopulationChange> changes) =>
        new(changes.Sum(one => one.Births), changes.Sum(one => one.Deaths), changes.Sum(one => one.NetMigration));
}
