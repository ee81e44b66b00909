using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>
/// Under <c>cohort</c>, a region's series of births and deaths are those of its projection, so that no output has two numbers for either.
/// A year that the projection does not cover, as one before the last count of people, keeps the series' own forecast.
/// </summary>
internal static class VitalEvents
{
    // People may be counted only at a census, so they are projected up to this many years further, to cover the events.
    private const int MostYearsBehind = 11;

    /// <summary>How far a region's people must be projected. One year more is needed where events follow the count of their year.</summary>
    public static int LastYearNeeded(RegionRecord region, int lastNeeded, Horizon horizon) => region.Series
        .Where(series => Indicators.IsVitalEvent(series.Indicator) && series.Counted is not null && region.IsUnderCohort)
        .Select(series => Math.Max(horizon.LastYear(series.Counted!.Value.Last, series.Choice.Horizon), lastNeeded) + 1)
        .Select(year => Math.Min(year, lastNeeded + MostYearsBehind))
        .Append(lastNeeded)
        .Max();

    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions) => [.. regions.Select(Apply)];

    private static RegionForecasts Apply(RegionForecasts region) =>
        region.Forecasts.Count > 1 && region.Find(Indicators.Population) is { Forecast.Ages: not null } people
            ? region.Map(one => Indicators.IsVitalEvent(one.Indicator) && one.IsUnderAuto ? FromProjection(one, people) : one)
            : region;

    private static SeriesForecast FromProjection(SeriesForecast events, SeriesForecast people)
    {
        var own = events.Forecast;
        var projected = own.Years.Select((year, i) => people.Forecast.EventsIn(own.FirstYear + i, own.Indicator)).ToList();
        var years = own.Years.Zip(projected, (before, year) => (year ?? before) with { Population = before.Population });
        return projected.TrueForAll(year => year is null) ? events : events with
        {
            Choice = people.Choice,
            SeriesIndicator = people.SeriesIndicator,
            IsUnderAuto = false,
            HasBorrowedRates = people.HasBorrowedRates,
            Warnings = [.. events.Warnings.Union(people.Warnings)],
            Forecast = own with { Years = [.. years] },
        };
    }
}
