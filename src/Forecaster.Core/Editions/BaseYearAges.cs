using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Editions;

/// <summary>Puts the people who were counted in the base year before a forecast by sex and age.</summary>
internal static class BaseYearAges
{
    /// <param name="districts">Those that make up the forecast's region, or that region alone, with all their counts.</param>
    /// <returns>Null where the forecast has no ages. The base year is left out where its groups do not fit into the forecast's.</returns>
    public static EditionAges? Before(ForecastPublished forecast, IEnumerable<RegionRecord> districts)
    {
        if (forecast.Groups is not [_, ..] groups)
        {
            return null;
        }

        var (scenario, year) = (forecast.Scenario ?? Scenarios.Main, forecast.Origin);
        var counted = districts.Select(one => Array.FindAll(one.UsedCounts, count => count.Year == year)).ToList();
        var totals = counted.ConvertAll(counts => Years.Totals(counts, Indicators.Population));
        var cells = counted.SelectMany(counts => counts).Where(count => count is { Indicator: Indicators.Population, IsWithdrawn: false })
            .ToList();
        var people = groups.Select(group => cells.Where(count => LiesIn(count, group)).Sum(count => count.Value)).ToList();
        var everybody = totals.Sum(total => total.Sum(one => one.Value));
        return totals.Exists(total => total is []) || Math.Abs(people.Sum() - everybody) > Limits.RoundingOfTotals * everybody
            ? new(scenario, forecast.Points, groups)
            : new(
                scenario,
                [Certain(people.Sum(Math.Round)), .. forecast.Points],
                [.. groups.Select((group, i) => group with { Points = [Certain(Math.Round(people[i])), .. group.Points] })]);

        ForecastPoint Certain(double count) => new(year, (long)count, (long)count, (long)count, (long)count, (long)count);
    }

    private static bool LiesIn(Count count, GroupForecast group) =>
        count.Sex == group.Sex && count.Age is { } own && AgeGroup.TryParse(group.Age, out var band)
        && own.First >= band.First && (band.Last is null || own.Last <= band.Last);
}
