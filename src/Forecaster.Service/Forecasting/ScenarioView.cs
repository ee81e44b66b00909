using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;

namespace Forecaster.Service.Forecasting;

/// <summary>
/// The latest forecasts under a scenario: worked out afresh for the families that it has assumptions in, and as stored for all others.
/// </summary>
/// <param name="scenario">Null for the main forecast, which is all as stored.</param>
internal sealed class ScenarioView(string? scenario)
{
    private readonly Dictionary<string, (string? ParentKey, List<PublishedDistribution> Forecasts)> fresh = [];

    public static ScenarioView Main => new(null);

    public string? Scenario => scenario;

    public void Add(RegionRecord region, List<PublishedDistribution> forecasts) => fresh[region.Key] = (region.ParentKey, forecasts);

    public async Task<PublishedDistribution?> LatestAsync(Session session, string key, string indicator) =>
        fresh.TryGetValue(key, out var region)
            ? region.Forecasts.Find(one => one.Forecast.Indicator == indicator)
            : (await session.ForecastsAsync(new() { RegionKey = key, Indicator = indicator })).Distributions.Select(Named).FirstOrDefault();

    /// <returns>Null where they are more than the limit.</returns>
    public async Task<IEnumerable<PublishedDistribution>?> ChildrenAsync(Session session, string parentKey, string indicator, int limit) =>
        fresh.ContainsKey(parentKey)
            ? fresh.Values.Where(one => one.ParentKey == parentKey).SelectMany(one => one.Forecasts)
                .Where(one => one.Forecast.Indicator == indicator)
            : await session.ForecastsAsync(new() { ParentKey = parentKey, Indicator = indicator, Limit = limit }) is { Next: null } page
                ? page.Distributions.Select(Named)
                : null;

    public IEnumerable<ForecastPublished> Read(ForecastSelection selection, Database database) =>
        scenario is null ? selection.Read(database) : ReadDistributions(selection, database).Select(one => one.Forecast);

    /// <summary>The families that were worked out come first, by region.</summary>
    public IEnumerable<PublishedDistribution> ReadDistributions(ForecastSelection selection, Database database) =>
        fresh.Where(region => selection.Takes(region.Key, region.Value.ParentKey)).OrderBy(region => region.Key, StringComparer.Ordinal)
            .SelectMany(region => region.Value.Forecasts)
            .Where(one => selection.Indicators is [] || selection.Indicators.Contains(one.Forecast.Indicator))
            .Concat(
                selection.ReadDistributions(database).Where(one => !fresh.ContainsKey(RegionKey.Of(one.Forecast.Region))).Select(Named));

    private PublishedDistribution Named(PublishedDistribution stored) =>
        scenario is null ? stored : stored with { Forecast = ScenarioComparison.Unchanged(stored.Forecast, scenario) };
}
