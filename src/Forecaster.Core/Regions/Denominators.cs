using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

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

    /// <param name="forecasts">All of one corrected region's.</param>
    public static List<SeriesForecast> Own(List<SeriesForecast> forecasts)
    {
        var cases = forecasts.FindAll(forecast => forecast is { Inferred: false, Forecast.Indicator: not Indicators.Population });
        if (cases is [] || Population(forecasts) is not { Inferred: false, Warnings: [] } people)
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
    /// <param name="forecasts">All of one region's.</param>
    public static List<SeriesForecast> Reconciled(List<SeriesForecast> forecasts)
    {
        if (forecasts.Count < 2 || Population(forecasts) is not { } people)
        {
            return forecasts;
        }

        // A sum keeps the people of just those parts that it takes in, unless they are the whole region.
        var byYear = people.Forecast.Points.ToDictionary(point => point.Year, point => (long?)point.Value);
        var isSound = people.Warnings.All(warning => warning.Kind == Warning.Conditional);
        return forecasts.ConvertAll(one => ReferenceEquals(one, people) || one is { Inferred: true, SeriesIndicator: not null } ? one
            : !isSound ? With(one, _ => null)
            : IsSameGround(one) ? With(one, point => byYear.GetValueOrDefault(point.Year, point.Population))
            : one);

        bool IsSameGround(SeriesForecast cases) => (!cases.Inferred && !people.Inferred) || (AddsUp(cases) && AddsUp(people));

        static bool AddsUp(SeriesForecast one) => one.Reconciliation?.WithChildren == Fit.AddsUp;
    }

    private static Series? People(RegionRecord region) => region.Find(Indicators.Population);

    private static SeriesForecast? Population(List<SeriesForecast> forecasts) =>
        forecasts.Find(forecast => forecast.Forecast.Indicator == Indicators.Population);

    private static SeriesForecast With(SeriesForecast cases, Func<ForecastPoint, long?> people) => cases with
    {
        Forecast = cases.Forecast with { Points = [.. cases.Forecast.Points.Select(point => point with { Population = people(point) })] },
    };
}
