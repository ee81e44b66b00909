using Forecaster.Contracts;
using Forecaster.Core.Demography;
using Forecaster.Core.Tests.Models.Cohort;

namespace Forecaster.Core.Tests.Projection;

/// <summary>Simulated districts under <c>cohort</c>, and the checks that every projection of them must pass.</summary>
internal static class Province
{
    public const string People = "population";
    public const string Fertility = "total-fertility-rate";
    public const string Life = "life-expectancy";
    public const string Migration = "net-migration";

    /// <summary>The last year that is counted.</summary>
    public const int Origin = Town.BaseYear + 3;

    /// <summary>The districts a, b and c under p, which differ in size, fertility and migration.</summary>
    public static Sent Of(bool isCounted = false, int horizon = 12)
    {
        List<Measurement> counts =
            [.. District("a", 80_000, 0.7, 0.01), .. District("b", 30_000, 1.1, -0.005), .. District("c", 900, 1, 0)];
        return UnderCohort(new Sent { Horizon = horizon }, isCounted ? [.. counts, .. Sum(counts, "p")] : counts).Under("p", "a", "b", "c");
    }

    /// <summary>Yearly tables in whole numbers.</summary>
    public static List<Measurement> District(string region, double size, double fertility, double migration, int width = 5, int years = 3)
    {
        var town = new Town(size) { FertilityFactor = fertility, Migration = age => age < 45 ? migration : 0 };
        var tables = town.Table(width, 85).Concat(town.Live(years, now => now.Table(width, 85)));
        return [.. tables.In(region).Select(count => count with { Value = Math.Round(count.Value!.Value) })];
    }

    public static IEnumerable<Measurement> Sum(IEnumerable<Measurement> counts, string parent) => counts
        .GroupBy(
            count => count with { Region = parent, Value = null }, (cell, same) => cell with { Value = same.Sum(count => count.Value) });

    public static Sent UnderCohort(Sent sent, List<Measurement> counts, string settings = "") => sent.Send(new Submission
    {
        Measurements = counts,
        Models = [.. counts.Select(count => count.Region).Distinct().Select(region => Cohort(region, settings))],
    });

    public static ModelAssignment Cohort(string region, string settings) => new(region, People, "cohort")
    {
        Parameters = settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(one => one.Split('='))
            .ToDictionary(pair => pair[0], pair => (object)pair[1]),
    };

    /// <summary>The forecasts of people, by region, from one run of the pipeline.</summary>
    public static Dictionary<string, ForecastPublished> ByRegion(this Sent sent, string indicator = People) =>
        sent.Forecasts().Where(one => one.Indicator == indicator).ToDictionary(one => one.Region);

    public static ForecastPoint In(this ForecastPublished forecast, int year) => forecast.Points.Single(point => point.Year == year);

    /// <summary>The people of both sexes in a published group.</summary>
    public static long Aged(this ForecastPublished forecast, string age, int year) =>
        forecast.Groups!.Where(group => group.Age == age).Sum(group => group.Points.Single(point => point.Year == year).Value);

    /// <summary>A year of a forecast as a table of assumptions.</summary>
    public static Assumption[] AsTable(this ForecastPublished forecast, int year, Func<GroupForecast, double> factor) =>
    [
        .. forecast.Groups!.Select(group =>
            new Assumption(
                forecast.Region, People, year, Math.Round(factor(group) * group.Points.Single(point => point.Year == year).Value))
            {
                Sex = group.Sex,
                Age = group.Age,
            }),
    ];

    /// <summary>Checks that groups make up totals, events make up changes, and children make up parents in all of them.</summary>
    public static void AssertAddsUp(IReadOnlyCollection<ForecastPublished> all)
    {
        foreach (var forecast in all.Where(one => one.Groups is not null))
        {
            Assert.All(forecast.Points, (point, i) => Assert.Equal(point.Value, forecast.Groups!.Sum(group => group.Points[i].Value)));
            Assert.All(forecast.Groups!.SelectMany(group => group.Points).Concat(forecast.Points), Intervals.AssertOrdered);
            Assert.All(forecast.Points.Zip(forecast.Points.Skip(1)), years =>
            {
                var (births, deaths, migrants) = years.Second.Change!;
                Assert.Equal(years.Second.Value, years.First.Value + births - deaths + migrants);
                Assert.True(births >= 0 && deaths >= 0);
            });
        }

        foreach (var parent in all)
        {
            var parts = all.Where(one => (one.Parent, one.Indicator) == (parent.Region, parent.Indicator))
                .Where(one => one.Reconciliation?.WithParent is Fit.AddsUp or Fit.PartialSum).ToList();
            var shared = parent.Points.Where(point => parts is not [] && parts.TrueForAll(part => part.Points[^1].Year >= point.Year));
            Assert.All(shared, point => AssertIsSum(parent, parts, point));
        }
    }

    private static void AssertIsSum(ForecastPublished parent, List<ForecastPublished> parts, ForecastPoint point)
    {
        var points = parts.ConvertAll(part => part.In(point.Year));
        Assert.Equal(point.Value, points.Sum(one => one.Value));
        if (parts.TrueForAll(part => part.Groups is not null))
        {
            var changes = points.ConvertAll(one => one.Change!);
            Assert.Equal(
                new(changes.Sum(one => one.Births), changes.Sum(one => one.Deaths), changes.Sum(one => one.NetMigration)), point.Change);
            Assert.All(parent.Groups!, group => Assert.Equal(
                group.Points.Single(one => one.Year == point.Year).Value, parts.Sum(part => Within(part, group, point.Year))));
        }
    }

    private static long Within(ForecastPublished forecast, GroupForecast band, int year)
    {
        var ages = AgeBands.Parse(band.Age!)[0];
        return forecast.Groups!.Where(group => group.Sex == band.Sex)
            .Where(group => AgeBands.Parse(group.Age!)[0].First is var first && first >= ages.First && first <= (ages.Last ?? first))
            .Sum(group => group.Points[year - forecast.Origin - 1].Value);
    }
}
