using Forecaster.Contracts;

namespace Forecaster.Core.Tests.Pipeline;

public class DenominatorsTests
{
    [Fact]
    public void Rate_IsEachQuantileOverThePeople_ToFourFigures() => Assert.Equal(
        new Incidence(3.333, 1.667, 6.667, 0, 1333), new ForecastPoint(2020, 10, 5, 20, 0, 4000) { Population = 300_000 }.Per100k);

    [Theory]
    [InlineData(2020, 5)]
    [InlineData(2023, 5)]
    [InlineData(2017, 5)]
    [InlineData(2008, 3)]
    public void People_AreCountedOrForecast_WhicheverYearTheyEndIn(int lastYear, int years)
    {
        var sent = new Sent().Counts([.. Sent.Steady(lastYear, "a", 200_000), .. Cases("a", 50)]);

        // People who end long before the cases are carried on for ten years more than their own forecast.
        Assert.Equal(years, Rates(sent, "a").Count);
        Assert.All(Rates(sent, "a"), point => Assert.InRange(point.Population!.Value, 199_000, 201_000));
    }

    [Fact]
    public void Sum_HasThePeopleOfItsParts_OrNoneWhereOneLacksThem()
    {
        var sent = new Sent().Counts([.. Sent.Steady(2020, "a", 1000), .. Sent.Steady(2020, "b", 3000), .. Cases("a", 5), .. Cases("b", 3)])
            .Under("p", "a", "b");
        Assert.Equal(Rates(sent, "a")[0].Population + Rates(sent, "b")[0].Population, Rates(sent, "p")[0].Population);

        Assert.Empty(Rates(sent.Counts(Cases("c", 9)).Under("p", "c"), "p"));
    }

    [Fact]
    public void ReconciledPeople_AreThoseThatArePublished()
    {
        var sent = new Sent().Under("p", "a").Counts(
            [.. Sent.Steady(2020, "a", 10_000), .. Sent.Until(2020, "p", 9_400, 9_600, 9_800, 10_000), .. Cases("a", 5)]);

        var people = sent.Forecasts().Single(one => one is { Region: "a", Indicator: "population" }).Points;

        Assert.NotEqual(people[4].Unreconciled, people[4].Value);
        Assert.Equal(people.Select(point => (long?)point.Value), Rates(sent, "a").Select(point => point.Population));
    }

    [Fact]
    public void AssumedPeople_WhoEndBeforeTheCases_AreCarriedOnFromTheirAssumption()
    {
        var sent = new Sent().Counts([.. Sent.Steady(2017, "a", 200_000), .. Cases("a", 50)])
            .Assume(new Assumption("a", "population", 2022, 220_000));

        Assert.All(Rates(sent, "a").Skip(1), point => Assert.InRange(point.Population!.Value, 219_000, 225_000));
    }

    [Fact]
    public void PeopleWithAWarning_GiveNoRate() =>
        Assert.Empty(Rates(new Sent().Counts([.. Sent.Steady(2019, "a", 5000), .. Sent.Until(2020, "a", 5e6), .. Cases("a", 5)]), "a"));

    private static IEnumerable<Measurement> Cases(string region, double value) =>
        Sent.Steady(2020, region, value).Select(one => one with { Indicator = Districts.Cases });

    private static List<ForecastPoint> Rates(Sent sent, string region) =>
        [.. sent.Forecasts().Single(one => (one.Region, one.Indicator) == (region, Districts.Cases)).Points.Where(p => p.Per100k != null)];
}
