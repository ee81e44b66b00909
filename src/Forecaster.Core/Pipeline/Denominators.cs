using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>Gives each year of a forecast of cases the region's population, by which it becomes a rate.</summary>
internal static class Denominators
{
    // People may be counted only at a census, so their forecast is carried on by up to this many years to cover the cases'.
    private const int MostYearsBehind = 10;

    /// <summary>People who are counted further than the cases are taken from their counts.</summary>
    public static int FirstYearNeeded(RegionRecord region) =>
        region.Find(Indicators.Population)?.Counted?.Last is { } last
        && region.Series.Min(series => series.Counted?.Last) is { } first && first < last
            ? first + 1
            : Series.UpToDate;

    /// <summary>How far a region's people must be forecast for the sake of its cases.</summary>
    public static int LastYearNeeded(RegionRecord region, int lastPublished, Horizon horizon) =>
        region.Series.Count == 1 || horizon.Until is not null ? 0 : Math.Min(
            region.Series.Max(series => (series.Counted?.Last + (series.Choice.Horizon ?? horizon.Years)) ?? 0),
            lastPublished + MostYearsBehind);

    /// <summary>Takes the people from their counts and their own model, while those are still in hand.</summary>
    /// <param name="forecasts">All of one region's base forecasts.</param>
    public static List<SeriesForecast> FromOwnModel(List<SeriesForecast> forecasts)
    {
        var cases = forecasts.FindAll(forecast => forecast is { Inferred: false, Indicator: not Indicators.Population });
        var people = forecasts.Find(forecast => forecast.Indicator == Indicators.Population);
        if (cases is [] || people is not { Inferred: false, Warnings: [] })
        {
            return forecasts;
        }

        var first = cases.Min(one => one.Origin) + 1;
        var counted = Years.Totals(people.Region.UsedCounts.Where(count => count.Year >= first), Indicators.Population)
            .ToDictionary(count => count.Year, count => (long?)Math.Round(count.Value));
        return forecasts.ConvertAll(one => cases.Contains(one)
            ? WithinPopulation(With(one, (year, _) => In(people, year) ?? counted.GetValueOrDefault(year)), mayMoveValues: true)
            : one);
    }

    /// <summary>Takes the people as they are published, where reconciliation has moved them or found fault with them.</summary>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions) => [.. regions.Select(Apply)];

    private static RegionForecasts Apply(RegionForecasts region)
    {
        if (region.Forecasts.Count < 2 || region.Find(Indicators.Population) is not { } people)
        {
            return region;
        }

        // A held assumption is left out of the forecast, which is as sound as it was without it.
        var isSound = people.Warnings.All(warning => warning is { Kind: WarningKind.Conditional } or Warning.HeldAssumptions);
        return region.Map(one => ReferenceEquals(one, people) || one is { Inferred: true, IsSum: false } ? one
            : !isSound ? With(one, (_, _) => null)
            : CoversSameArea(one) ? WithinPopulation(With(one, (year, own) => In(people, year) ?? own), mayMoveValues: false)
            : one);

        // A partial sum keeps the denominator of just those children that it takes in.
        bool CoversSameArea(SeriesForecast cases) => (!cases.Inferred && !people.Inferred) || (AddsUp(cases) && AddsUp(people));

        static bool AddsUp(SeriesForecast one) => one.Coherence.WithChildren == Fit.AddsUp;
    }

    // The models cap cases at the last count of people, who may since be forecast to fall, or be known only for a parent.
    // A series that is already past its people counts something else, such as visits.
    // Once values add up, only the bounds may move.
    private static SeriesForecast WithinPopulation(SeriesForecast cases, bool mayMoveValues) => Map(cases, (_, year) =>
        year.Population is not { } people || people >= year.Distribution.Ceiling || IsPastItsPeople(cases) ? year
        : mayMoveValues ? year.At(year.Distribution with { Ceiling = people }, Math.Min(year.Value, people))
        : year with { Distribution = year.Distribution with { Ceiling = Math.Max(people, year.Value) } });

    private static bool IsPastItsPeople(SeriesForecast cases) => cases.Forecast.Years[0].Value > cases.Forecast.Years[0].Population;

    private static long? In(SeriesForecast people, int year) =>
        year > people.Origin && year <= people.Forecast.LastYear ? people.Forecast[year].Whole : null;

    /// <param name="people">Gives a year's population, from the year and the population that it has now.</param>
    private static SeriesForecast With(SeriesForecast cases, Func<int, long?, long?> people) =>
        Map(cases, (year, own) => own with { Population = people(year, own.Population) });

    private static SeriesForecast Map(SeriesForecast cases, Func<int, YearForecast, YearForecast> change) => cases with
    {
        Forecast = cases.Forecast with { Years = [.. cases.Forecast.Years.Select((own, i) => change(cases.Forecast.FirstYear + i, own))] },
    };
}
