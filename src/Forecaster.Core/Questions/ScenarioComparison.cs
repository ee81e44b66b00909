using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Questions;

/// <summary>Names a scenario's forecasts, and sets them against the main forecast's from the same counts.</summary>
internal sealed class ScenarioComparison(IEnumerable<RegionForecasts> main)
{
    private readonly Dictionary<(string Key, string Indicator), long[]> values = main.SelectMany(region => region.Forecasts).ToDictionary(
        one => (one.Region.Key, one.Indicator), one => Array.ConvertAll(one.Forecast.Years, year => year.Whole));

    /// <summary>The error for a name that no assumption has.</summary>
    public static InputException Unknown(string scenario, IEnumerable<string> known) => new(
        $"there is no scenario {UserText.Quote(scenario)}: "
        + (known.Order(StringComparer.Ordinal).ToList() is [_, ..] names
            ? $"the scenarios are {UserText.FirstFew(names)}"
            : "one is made by assumptions that have its name in the column scenario"));

    /// <summary>A forecast that no assumption of the scenario bears on.</summary>
    public static ForecastPublished Unchanged(ForecastPublished main, string scenario) =>
        main with { Scenario = scenario, Differences = new long[main.Points.Count] };

    public PublishedDistribution Of(SeriesForecast forecast, string scenario, Audience audience = Audience.AllRegions)
    {
        var (own, before) = (forecast.ToDistribution(audience), values.GetValueOrDefault((forecast.Region.Key, forecast.Indicator)));
        var differences = before?.Length == own.Years.Count ? own.Forecast.Points.Select((one, i) => one.Value - before[i]).ToList() : null;
        return own with { Forecast = own.Forecast with { Scenario = scenario, Differences = differences } };
    }
}
