using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Core.Tests.Models.Cohort;

/// <summary>Places that have counts and no rates, and their families.</summary>
public class DistrictTests
{
    [Theory]
    [InlineData(0.55)]
    [InlineData(1)]
    [InlineData(2.8)]
    public void OneCensus_GivesTheFertility_LowOrHigh(double factor)
    {
        var town = new Town(1e6) { FertilityFactor = factor };
        town.Live(40);

        var details = Town.Forecast(town.Table()).Details!;

        var fertility = town.Rates().Where(rate => rate.Indicator == "fertility-rate").Sum(rate => rate.Value);
        Assert.Equal(1, (double)details["totalFertilityRate"] / fertility, 0.2);
        Assert.Equal(("built-in", "built-in"), (details["fertilityRates"], details["mortalityRates"]));
    }

    [Theory]
    [InlineData(1, 0.35)]
    [InlineData(10, 0.08)]
    public void UniversityTown_KeepsItsStudents(int tables, double tolerance)
    {
        // With no migration, the group would be 45% smaller.
        var town = new Town(80_000) { Migration = age => age is >= 18 and < 22 ? 0.17 : age is >= 24 and < 30 ? -0.1 : 0 };
        town.Live(30);

        var forecast = Town.Forecast(town.Live(tables, now => now.Table()), 10);

        town.Live(10);
        Assert.Equal(1, forecast.Groups![4].Points[^1].Value / town.Table()[4].Value, tolerance);
    }

    [Fact]
    public void Rates_AreItsOwn_OrElseTheNearestAncestors()
    {
        var town = new Town(5e4);
        var (table, rates) = (town.Table(), town.Rates().ToLookup(rate => rate.Indicator == "fertility-rate"));
        town.FertilityFactor = 2;
        var sent = Cohort([.. table.In("a"), .. rates[true].In("p"), .. town.Rates().In("top"), .. table.In("b"), .. town.Rates().In("b")])
            .Under("p", "a", "b").Under("top", "p");

        Assert.Equal(("those of p", "those of top"), (sent["a"].Details!["fertilityRates"], sent["a"].Details!["mortalityRates"]));
        Assert.Equal("own", sent["b"].Details!["fertilityRates"]);
        Assert.Equal(
            Town.Forecast([.. table, .. rates[true], .. rates[false]]).Points.Select(point => point.Value),
            sent["a"].Points.Select(point => point.Value));
    }

    [Fact]
    public void Sum_HasTheAgesThatAllItsChildrenHave_AndEveryChangeIsAccountedFor()
    {
        var (a, b) = (new Town(5e4).Table(1), new Town(300).Table(5, 85));
        var sent = Cohort([.. a.In("a"), .. b.In("b")]).Under("p", "a", "b").Assume(new Assumption("p", "population", 2003, 55_555));

        var all = sent.Forecasts();

        Assert.Equal(all[1].Groups!.Select(group => (group.Sex, group.Age)), all[2].Groups!.Select(group => (group.Sex, group.Age)));
        Assert.Equal(all[0].Groups!.Take(5).Sum(Last) + Last(all[1].Groups![0]), Last(all[2].Groups![0]));
        long[] counted = [Total(a), Total(b), Total(a) + Total(b)];
        Assert.All(all, (forecast, f) => Assert.All(forecast.Points, (point, i) =>
        {
            var (births, deaths, migrants) = point.Change!;
            Assert.Equal(point.Value, (i == 0 ? counted[f] : forecast.Points[i - 1].Value) + births - deaths + migrants);
            Assert.Equal(point.Value, forecast.Groups!.Sum(group => group.Points[i].Value));
        }));
        Assert.Null(sent.Counts(Sent.Steady(2000, "c", 50)).Under("p", "c")["p"].Groups);

        static long Last(GroupForecast group) => group.Points[^1].Value;

        static long Total(List<Count> table) => (long)Math.Round(table.Sum(count => count.Value));
    }

    [Fact]
    public void Sum_OfChildrenWithOtherGroups_HasTheBandsOfTheirSum()
    {
        var sent = Cohort([.. new Town(5e4).Table().In("a"), .. new Town(5e4).Table(30, 60).In("b")]).Under("p", "a", "b");

        var children = sent.Forecasts().ConvertAll(one => AgeBands.Of(one)!.Bands(AgeBands.Usual)[0].Points[0].Value);

        // The parent sums the single ages that are projected. A band of a child with wide groups is split from those groups afresh.
        Assert.Equal(1, (double)children[2] / (children[0] + children[1]), 0.001);
    }

    [Fact]
    public void Hamlet_HasABirthNowAndThen() =>
        Assert.InRange(Town.Forecast(new Town(30).Inputs(), 20).Points.Sum(point => point.Change!.Births), 3, 12);

    [Fact]
    public void Bands_AddUp_CutGroupsSmoothly_AndLieBetweenIndependenceAndUnison()
    {
        var town = new Town(1e6);
        var forecast = Town.Forecast(town.Inputs(), 1);
        var ages = new AgeBands(forecast.Points, forecast.Groups!);
        town.Live(1);

        var bands = ages.Bands(AgeBands.Parse("0-6,7-12,13-14,15-64,65+,0+")).Select(band => band.Points[0]).ToList();

        Assert.Equal(forecast.Points[0] with { Change = null, Unrounded = null, Demography = null }, bands[^1]);
        Assert.Equal(forecast.Points[0].Value, bands.SkipLast(1).Sum(band => band.Value));
        Assert.Equal(1, bands[1].Value / town.Table(1).Where(count => count.Age?.First is >= 7 and <= 12).Sum(count => count.Value), 0.01);
        var widths = forecast.Groups!.Where((_, g) => g % 21 is >= 3 and < 13).Select(group => (double)group.Points[0].Width()).ToList();
        Assert.InRange(bands[3].Width(), 0.2 * Math.Sqrt(widths.Sum(width => width * width)), widths.Sum());
        Assert.Equal(100.0 * (bands[^1].Value - bands[3].Value) / bands[3].Value, ages.Dependency(0)!.Value, 0.051);
    }

    [Theory]
    [InlineData("")]
    [InlineData("12-7")]
    [InlineData("90-104")]
    public void Bands_ThatAreNone_AreRefused(string text) => Assert.Throws<InputException>(() => AgeBands.Parse(text));

    [Fact]
    public void State_IsUnder60Kilobytes()
    {
        var state = Town.Model.Advance(null, new Town(1e5).Inputs())!;

        Assert.InRange(sizeof(double) * (state.Mean.Length + state.Covariance.Length + state.Learnt.Length), 0, 60_000);
    }

    private static Sent Cohort(List<Measurement> counts) => new Sent().Send(new Submission
    {
        Measurements = counts,
        Models = [.. counts.Where(one => one.Indicator == "population")
            .Select(one => new ModelAssignment(one.Region, null, "cohort")).Distinct()],
    });
}
