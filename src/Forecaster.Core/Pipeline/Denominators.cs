using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>Gives each year of a forecast of cases the region's people, by which it becomes a rate.</summary>
internal static class Denominators
{
    // People may be counted only at a census, so their forecast is carried on by up to this many years to cover the cases'.
    private const int MostYearsBehind = 10;

    /// <summary>People who are counted further than the cases are taken from their counts.</summary>
    public static int FirstYearNeeded(RegionRecord region) =>
        People(region)?.Counted?.Last is { } last && region.Series.Min(series => series.Counted?.Last) is { } first && first < last
            ? first + 1
            : Series.UpToDate;

    /// <summary>Takes the people from their own model, while its state is still in hand.</summary>
    /// <param name="forecasts">All of one corrected region's.</param>
    public static List<SeriesForecast> FromOwnModel(List<SeriesForecast> forecasts)
    {
        var cases = forecasts.FindAll(forecast => forecast is { Inferred: false, Indicator: not Indicators.Population });
        var people = forecasts.Find(forecast => forecast.Indicator == Indicators.Population);
        if (cases is [] || people is not { Inferred: false, Warnings: [] })
        {
            return forecasts;
        }

        var (region, points) = (people.Region, people.Forecast.Points);
        var behind = Math.Min(cases.Max(one => one.Forecast.Points[^1].Year) - points[^1].Year, MostYearsBehind);
        points = behind > 0
            ? SeriesForecaster.Forecast(region, People(region)!, points.Count + behind, UsualOrigins.None)[0].Forecast.Points
            : points;
        var first = cases.Min(one => one.Origin) + 1;
        var counted = region.UsedCounts.Where(count => count.Year >= first && count.Year <= people.Origin);
        var byYear = Years.Totals(counted, Indicators.Population)
            .Select(count => (count.Year, Value: (long)Math.Round(count.Value)))
            .Concat(points.Select(point => (point.Year, point.Value)))
            .ToDictionary(year => year.Year, year => (long?)year.Value);
        return forecasts.ConvertAll(one => cases.Contains(one) ? With(one, point => byYear.GetValueOrDefault(point.Year)) : one);
    }

    /// <summary>Takes the people as they are published, where reconciliation has moved them or found fault with them.</summary>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions) => [.. regions.Select(Apply)];

    private static RegionForecasts Apply(RegionForecasts region)
    {
        if (region.Find(Indicators.Population) is not { } people || (region.Forecasts.Count < 2 && people.LastShift is null))
        {
            return region;
        }

        // A sum keeps the people of just those parts that it takes in, unless they are the whole region.
        var (points, isSound) = (people.Forecast.Points, people.Warnings.All(warning => warning.Kind == WarningKind.Conditional));
        return region.Map(one => ReferenceEquals(one, people) ? one with { LastShift = null }
            : one is { Inferred: true, IsSum: false } ? one
            : !isSound ? With(one, _ => null)
            : IsSameGround(one) ? With(one, Published)
            : one);

        // Past the people's horizon, their own model's figure keeps the shift that assumptions gave their last year.
        long? Published(ForecastPoint cases) =>
            cases.Year < points[0].Year ? cases.Population
            : cases.Year <= points[^1].Year ? points[cases.Year - points[0].Year].Value
            : cases.Population * people.LastShift is { } shifted ? (long)Math.Round(shifted)
            : cases.Population;

        bool IsSameGround(SeriesForecast cases) => (!cases.Inferred && !people.Inferred) || (AddsUp(cases) && AddsUp(people));

        static bool AddsUp(SeriesForecast one) => one.Fit.WithChildren == Fit.AddsUp;
    }

    private static Series? People(RegionRecord region) => region.Find(Indicators.Population);

    private static SeriesForecast With(SeriesForecast cases, Func<ForecastPoint, long?> people) => cases with
    {
        Forecast = cases.Forecast with { Points = [.. cases.Forecast.Points.Select(point => point with { Population = people(point) })] },
    };
}
