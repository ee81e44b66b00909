using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Tuberculosis;

namespace Forecaster.Core.Tests.Models.Disease;

/// <summary>Makes counts, and puts them through the disease model that forecasts an indicator.</summary>
internal static class DiseaseCounts
{
    public const int FirstYear = 1800;

    public static Count[] Yearly(string indicator, params double[] values) =>
        [.. values.Select((value, i) => new Count(indicator, FirstYear + i, value))];

    public static Count[] Steady(string indicator, double value, int years) => Yearly(indicator, [.. Enumerable.Repeat(value, years)]);

    /// <summary>The cases, in a region whose population is the same in each of their years.</summary>
    public static Count[] Among(double people, params Count[] cases) =>
        [.. cases, .. cases.Select(count => count.Year).Distinct().Select(year => new Count(Indicators.Population, year, people))];

    public static Model ModelFor(string indicator, string settings = "") =>
        ModelCatalog.Parse(indicator == TuberculosisModel.Cases ? "tuberculosis" : "filariasis", settings).For(indicator);

    public static IReadOnlyList<IndicatorForecast> Forecasts(
        string indicator, IEnumerable<Count> counts, int horizon = 5, string settings = "")
    {
        var model = ModelFor(indicator, settings);
        return model.Forecast(model.Advance(null, counts)!, horizon);
    }

    public static IReadOnlyList<ForecastPoint> Points(string indicator, IEnumerable<Count> counts, int horizon = 5, string settings = "") =>
        Forecasts(indicator, counts, horizon, settings)[0].Points;

    public static IReadOnlyList<ForecastPoint> Of(this IReadOnlyList<IndicatorForecast> forecasts, string indicator) =>
        forecasts.Single(forecast => forecast.Indicator == indicator).Points;

    public static void AssertSound(IReadOnlyList<IndicatorForecast> forecasts) => Assert.All(forecasts, forecast =>
    {
        Assert.All(forecast.Details?.Values.OfType<double>() ?? [], detail => Assert.True(double.IsFinite(detail)));
        Assert.All(forecast.Points, Intervals.AssertOrdered);
    });
}
