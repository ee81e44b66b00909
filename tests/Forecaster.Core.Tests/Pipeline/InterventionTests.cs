using System.Globalization;
using Forecaster.Contracts;

namespace Forecaster.Core.Tests.Pipeline;

public class InterventionTests
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    // The factors are in the order of less and less disease, and include 1.
    [Theory]
    [InlineData("tuberculosis", "tb-cases", "recovery", "0 0.5 0.9 1 1.1 1.5 3")]
    [InlineData("tuberculosis", "tb-cases", "infection", "3 1.1 1 0.9 0.5 0")]
    [InlineData("filariasis", "filariasis-chronic", "bites", "2 1.1 1 0.9 0.5 0.1 0")]
    [InlineData("filariasis", "filariasis-carriers", "bites", "2 1.1 1 0.9 0.5 0.1 0")]
    [InlineData("filariasis", "filariasis-carriers", "screening", "0 0.5 1 2 10")]
    public void RandomFamilies_AStrongerInterventionNeverGivesMoreDisease(string model, string indicator, string rate, string factors)
    {
        var (random, hasMoved) = (new Random(31), false);
        var steps = Array.ConvertAll(factors.Split(' '), one => double.Parse(one, CultureInfo.InvariantCulture));
        for (var trial = 0; trial < 6; trial++)
        {
            var store = Family(random, model, indicator, [.. steps.Select((factor, i) =>
                new Assumption("province", rate, 2023, null) { Factor = factor, Scenario = $"s{i}" })]);

            var main = Values(store, null);
            var paths = steps.Select((_, i) => Values(store, $"s{i}")).ToList();

            Assert.Equal(main, paths[Array.IndexOf(steps, 1)]);
            Assert.All(paths, path => Assert.Equal(main.Where(one => one.Year < 2023), path.Where(one => one.Year < 2023)));
            Assert.All(paths.Zip(paths.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)), pair =>
                Assert.True(pair.Second.Value <= pair.First.Value, $"{pair}"));
            Assert.All(paths.SelectMany(path => path.GroupBy(one => (one.Indicator, one.Year))), year =>
                Assert.Equal(0, year.Sum(one => one.Region == "province" ? -one.Value : one.Value)));
            hasMoved |= !paths[^1].SequenceEqual(main);
        }

        Assert.True(hasMoved);
    }

    // At a steady state α₁ N₁ = α₂ N₂, so with recovery raised from 0.4 to 0.8 the ill settle at half.
    [Fact]
    public void SteadyTuberculosis_TwiceTheRecovery_SettlesAtHalf_AndSaysThatItRestsOnTheModel()
    {
        var store = new MemoryStore();
        store.Take(
            new()
            {
                Measurements =
                [
                    .. Enumerable.Range(2006, 15).SelectMany(year =>
                        new Measurement[] { new("a", "tb-cases", year, 10_000), new("a", "population", year, 5_000_000) }),
                ],
                Models = [new("a", "tb-cases", "tuberculosis") { Parameters = new Dictionary<string, object> { ["recovery"] = 0.4 } }],
                Assumptions = [new("a", "recovery", 2022, 0.8) { Scenario = "treat" }],
            },
            Now);

        var forecast = store.Forecast(15, scenario: "treat").Single().Find("tb-cases")!.ToMessage();

        Assert.Equal(10_000, forecast.Points[0].Value, 20.0);
        Assert.Equal((0.2 * 10_000) + 4000, forecast.Points[1].Value, 20.0);
        Assert.Equal(5000, forecast.Points[^1].Value, 20.0);
        Assert.Contains("rests on the tuberculosis model, with recovery changed from 2022", Assert.Single(forecast.Warnings).Message);
    }

    private static MemoryStore Family(Random random, string model, string indicator, List<Assumption> assumptions)
    {
        var (store, districts) = (new MemoryStore(), new[] { "a", "b", "c" });
        var counts =
            from district in districts
            let level = Math.Pow(10, random.NextDouble() * 3.5)
            let growth = 0.9 + (0.2 * random.NextDouble())
            from year in Enumerable.Range(2011, 10)
            from count in new Measurement[]
            {
                new(district, "population", year, 400_000 + (1000 * (year - 2011))),
                new(district, indicator, year, Math.Round(level * Math.Pow(growth, year - 2011) * (0.9 + (0.2 * random.NextDouble())))),
            }
            select count;
        var receipt = store.Take(
            new()
            {
                Measurements = [.. counts],
                Regions = [.. districts.Select(one => new RegionDescription(one) { Parent = "province" })],
                Models = [.. districts.Select(one => new ModelAssignment(one, indicator, model))],
                Assumptions = assumptions,
            },
            Now);
        Assert.Empty(receipt.Rejected);
        return store;
    }

    private static List<(string Region, string Indicator, int Year, long Value)> Values(MemoryStore store, string? scenario) =>
    [
        .. from forecast in store.Forecast(20, scenario: scenario).SelectMany(region => region.Forecasts)
           where forecast.Indicator is "tb-cases" or "filariasis-chronic" or "filariasis-carriers"
           from point in forecast.Forecast.Points
           select (forecast.Region.Key, forecast.Indicator, point.Year, point.Value),
    ];
}
