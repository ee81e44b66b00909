using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Service.Forecasting;

/// <summary>
/// Answers questions from the distributions of the latest forecasts, or a scenario's. The caller checks who may ask of which regions.
/// </summary>
internal sealed class ForecastQuestions(Session session, ScenarioView forecasts)
{
    public const int MostRegions = 1000;

    // The forecasts of more siblings than this would take seconds to read. Regions among them are then joined by their own record.
    private const int MostSiblings = 10_000;

    /// <exception cref="InputException">The target is not valid, or the forecast does not reach it.</exception>
    /// <exception cref="RefusalException">The region has no such forecast.</exception>
    public async Task<TargetChance> ProbabilityAsync(string region, string indicator, Target target) =>
        target.Checked().ChanceIn(await RequiredAsync(region, indicator));

    /// <summary>The forecast of the sum of some regions. Of their relatives it tells nothing but how they move together.</summary>
    /// <exception cref="InputException">The regions overlap, are too many, or have no year in common.</exception>
    /// <exception cref="RefusalException">A region has no such forecast.</exception>
    public async Task<PublishedDistribution> TotalAsync(IReadOnlyList<string> regions, string indicator)
    {
        var keys = regions.Count is >= 1 and <= MostRegions
            ? regions.Select(RegionKey.Parse).ToList()
            : throw new InputException($"a total takes from 1 to {MostRegions} regions");
        var links = await new StoredRegions(session).LineagesAsync(keys);
        var parents = links.ToDictionary(link => link.Key, link => link.Parent);
        var lineages = keys.ConvertAll(key => Hierarchy.Lineage(key, parents.GetValueOrDefault).ToList());
        RefuseOverlap(regions, lineages);

        var chosen = new List<PublishedDistribution>();
        foreach (var region in regions)
        {
            chosen.Add(await RequiredAsync(region, indicator));
        }

        // Above the lowest region that holds them all there is nothing left to join.
        var common = lineages[0].Where(key => lineages.TrueForAll(lineage => lineage.Contains(key))).Skip(1);
        var total = new ChosenTotal(chosen, links, await FamiliesAsync(parents.Keys.Except(keys).Except(common), indicator));
        var sum = total.Forecast(total.Anchors is [_] ? 0 : await CorrelationAsync(total.Anchors, indicator));
        var differences = chosen.TrueForAll(one => one.Forecast.Differences is not null)
            ? sum.Forecast.Points.Select(point => chosen.Sum(one => DifferenceIn(one.Forecast, point.Year))).ToList()
            : null;
        return sum with { Forecast = sum.Forecast with { Scenario = forecasts.Scenario, Differences = differences } };

        static long DifferenceIn(ForecastPublished part, int year) => part.Differences!.ElementAtOrDefault(year - part.Origin - 1);
    }

    private static void RefuseOverlap(IReadOnlyList<string> regions, List<List<string>> lineages)
    {
        var places = lineages.Index().ToLookup(one => one.Item[0], one => one.Index);
        foreach (var (i, lineage) in lineages.Index())
        {
            if (lineage.SelectMany(key => places[key]).FirstOrDefault(other => other != i, -1) is >= 0 and var outer)
            {
                throw new InputException(lineages[outer][0] == lineage[0]
                    ? $"{UserText.Quote(regions[i])} is named twice, and would be counted twice"
                    : $"{UserText.Quote(regions[i])} lies within {UserText.Quote(regions[outer])}, and would be counted twice");
            }
        }
    }

    private async Task<Dictionary<string, ChosenTotal.Family>> FamiliesAsync(IEnumerable<string> parents, string indicator)
    {
        var families = new Dictionary<string, ChosenTotal.Family>();
        foreach (var key in parents)
        {
            if (await forecasts.LatestAsync(session, key, indicator) is { } parent
                && await forecasts.ChildrenAsync(session, key, indicator, MostSiblings) is { } children)
            {
                var parts = children.Where(child => child.Forecast.Reconciliation?.WithParent is Fit.AddsUp or Fit.PartialSum);
                families[key] = new(parent, parts.ToDictionary(child => RegionKey.Of(child.Forecast.Region)));
            }
        }

        return families;
    }

    private async Task<double> CorrelationAsync(IReadOnlyList<string> keys, string indicator)
    {
        var past = await new PastTotals(session, indicator, _ => true).LoadAsync(keys);
        return SiblingCorrelation.Of([.. keys.Select(Recent)]);

        YearlyTotal[] Recent(string key) =>
            [.. past[key].TakeLast(YearlyTotal.MostYears).Select(one => new YearlyTotal(one.Year, one.Value))];
    }

    private async Task<PublishedDistribution> RequiredAsync(string region, string indicator) =>
        await forecasts.LatestAsync(session, RegionKey.Parse(region), indicator) ?? throw new RefusalException(
            RefusalKind.Unknown,
            $"there is no forecast of {indicator} for {UserText.Quote(region)}: a region with a code goes by that, not its name");
}
