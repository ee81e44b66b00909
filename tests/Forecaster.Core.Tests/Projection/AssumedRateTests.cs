using Forecaster.Contracts;
using static Forecaster.Core.Tests.Projection.Province;

namespace Forecaster.Core.Tests.Projection;

public class AssumedRateTests
{
    private const int Target = Origin + 6;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ParentsFertility_IsMetByItsDistrictsTogether_WhoKeepTheirDifferences(bool isCounted)
    {
        var before = Of(isCounted).ByRegion();

        var sent = Of(isCounted).Assume(new Assumption("p", Fertility, Target, 2.4));

        var after = sent.ByRegion();
        Assert.DoesNotContain(sent.Receipt.Notes, note => note.Contains("not used"));
        Assert.Equal(2.4, after["p"].In(Target).Demography!.TotalFertilityRate);
        Assert.Equal(Rate(after["a"]) / Rate(before["a"]), Rate(after["b"]) / Rate(before["b"]), 0.002);
        Assert.Equal(before["b"].In(Target).Change!.NetMigration, after["b"].In(Target).Change!.NetMigration, 3.0);
        Assert.Equal(1, (double)after["b"].Aged("60-64", Target) / before["b"].Aged("60-64", Target), 0.002);
        Assert.Equal("conditional", Assert.Single(after["b"].Warnings).Kind);
        AssertAddsUp(after.Values);

        static double Rate(ForecastPublished forecast) => forecast.In(Target).Demography!.TotalFertilityRate;
    }

    [Fact]
    public void DistrictsOwnRates_Stand_AndTheOthersMakeUpTheParents()
    {
        var all = Of().Assume(
            new("p", Fertility, Target, 1.9), new("b", Fertility, Target, 1.2),
            new("p", Life, Target, 80), new("a", Life, Target, 84) { Sex = Sex.Female },
            new("p", Migration, Target, -100), new("b", Migration, Target, 250)).ByRegion();

        var (p, a, b) = (all["p"].In(Target), all["a"].In(Target), all["b"].In(Target));
        Assert.Equal((1.9, 1.2), (p.Demography!.TotalFertilityRate, b.Demography!.TotalFertilityRate));
        Assert.Equal((80, 84), (p.Demography.LifeExpectancy, a.Demography!.LifeExpectancyFemale));
        Assert.Equal((-100, 250), (p.Change!.NetMigration, b.Change!.NetMigration));
        AssertAddsUp(all.Values);
    }

    [Fact]
    public void ParentsRate_ThatItsDistrictsOwnRuleOut_IsSaidToBeUnmet()
    {
        var sent = Of().Assume([.. "abc".Select(one => new Assumption($"{one}", Fertility, Target, 1.2)), new("p", Fertility, Target, 2)]);

        Assert.Contains("cannot be met", Assert.Single(sent["p"].Warnings).Message);
    }

    [Theory]
    [InlineData(Fertility)]
    [InlineData(Life)]
    [InlineData(Migration)]
    [InlineData(People)]
    public void Factor_MultipliesWhatWouldOtherwiseBeUsed(string indicator)
    {
        var before = Of()["p"].In(Target);

        var after = Of().Assume(new Assumption("p", indicator, Target, null) { Factor = 0.9 })["p"].In(Target);

        Assert.Equal(0.9, Figure(after) / Figure(before), 0.002);

        double Figure(ForecastPoint point) => indicator switch
        {
            Fertility => point.Demography!.TotalFertilityRate,
            Life => point.Demography!.LifeExpectancy,
            Migration => point.Change!.NetMigration,
            _ => point.Value,
        };
    }

    [Theory]
    [InlineData("p")]
    [InlineData("c")]
    public void LowerFertility_NeverGivesMorePeople(string region)
    {
        var paths = new[] { 0.5, 0.99, 1, 1.01, 1.5 }.Select(factor =>
            Of(isCounted: true, horizon: 30).Assume(new Assumption(region, Fertility, Target, null) { Factor = factor })
                .ByRegion()).ToList();

        foreach (var (lower, higher) in paths.Zip(paths.Skip(1)))
        {
            Assert.All(
                lower.Values, one => Assert.All(one.Points, (point, i) => Assert.True(point.Value <= higher[one.Region].Points[i].Value)));
        }
    }

    [Fact]
    public void DistrictsRate_MovesItsParent_AndNoSibling()
    {
        var before = Of(isCounted: true).ByRegion();

        var after = Of(isCounted: true).Assume(new Assumption("a", Fertility, Target, 2.5)).ByRegion();

        Assert.Equal(before["b"].Points, after["b"].Points);
        Assert.Empty(after["b"].Warnings);
        Assert.InRange(after["p"].In(Target).Value - before["p"].In(Target).Value, 500, 5000);
    }

    [Fact]
    public void ParentsMigrants_AreMetExactly_ThoughADistrictsTotalIsAssumed()
    {
        var all = Of(horizon: 25).Assume(new("p", Migration, Origin + 1, 300), new("b", People, Target, 36_000)).ByRegion();

        Assert.All(all["p"].Points, point => Assert.Equal(300, point.Change!.NetMigration));
        Assert.Equal(36_000, all["b"].In(Target).Value);
        AssertAddsUp(all.Values);
    }

    [Fact]
    public void AddedPeople_AreYoungMigrants_WhoThenGiveBirth()
    {
        var before = Of()["p"];

        var after = Of().Assume(new Assumption("p", People, Target, null) { Factor = 1.1 })["p"];

        Assert.InRange(Gain("85+"), 1, 1.04);
        Assert.InRange(Gain("25-29"), 1.2, 1.4);
        var (was, now) = (before.Points[^1].Change!, after.Points[^1].Change!);
        Assert.InRange((double)now.Births / was.Births, 1.15, 1.4);
        Assert.Equal(was.NetMigration, now.NetMigration, 0.05 * after.In(Target).Change!.NetMigration);

        double Gain(string age) => (double)after.Aged(age, Target) / before.Aged(age, Target);
    }

    [Theory]
    [InlineData("fertilityTrend=-0.03", true)]
    [InlineData("fertilityTrend=-0.03", false)]
    [InlineData("mortalityTrend=0.03", true)]
    public void SetTrend_ChangesOnlyItsOwnComponent(string settings, bool isOnParent)
    {
        var before = Of(isCounted: true).ByRegion();

        var after = Of(isCounted: true).Send(new Submission { Models = [Cohort(isOnParent ? "p" : "a", settings)] }).ByRegion();

        var (was, now) = (before["a"].Points[^1], after["a"].Points[^1]);
        Assert.InRange(now.Value, 0.8 * was.Value, was.Value - 500);
        Assert.Equal(was.Change!.NetMigration, now.Change!.NetMigration, 3.0);
        Assert.Equal(settings[0] == 'f', was.Demography!.LifeExpectancy == now.Demography!.LifeExpectancy);
        Assert.Equal(settings[0] == 'm', was.Demography.TotalFertilityRate == now.Demography.TotalFertilityRate);
        Assert.Equal(isOnParent, before["b"].Points[^1].Value != after["b"].Points[^1].Value);
        Assert.Empty(after["a"].Warnings);
        AssertAddsUp(after.Values);
    }

    [Fact]
    public void MigrationSetToZero_GivesNoMigrantsAnywhere()
    {
        var sent = Of(isCounted: true).Send(new Submission { Models = [.. "abcp".Select(one => Cohort($"{one}", "migration=0"))] });

        Assert.All(sent.Forecasts().SelectMany(one => one.Points), point => Assert.Equal(0, point.Change!.NetMigration));
    }

    [Fact]
    public void Rates_OfASumThatLacksAPart_OrAges_AreNotUsed_AndSaySo()
    {
        var assumed = new Assumption("p", Fertility, Target, 2.4);
        var late = UnderCohort(Of(), District("late", 5000, 1, 0, years: 1)).Under("p", "late").Assume(assumed);
        var mixed = Of().Counts(Sent.Steady(Origin, "d", 5000)).Under("p", "d").Assume(assumed);

        Assert.Contains(late["p"].Warnings, warning => warning.Message.Contains("lacks a part"));
        Assert.Contains("not under cohort", Assert.Single(mixed["p"].Warnings).Message);
        Assert.Contains("not used", Assert.Single(mixed.Receipt.Notes));
        Assert.Equal(Of()["a"].In(Target).Change!.Births, late["a"].In(Target).Change!.Births);
    }

    [Fact]
    public void Indicators_AreThoseOfTheSimulatedTown()
    {
        var town = new Models.Cohort.Town(1e6);
        var settings = "fertilityTrend=0 mortalityTrend=0 migration=0";
        var point = UnderCohort(new Sent(), town.Inputs(width: 1).In("a"), settings)["a"].Points[^1];
        town.Live(5);

        var people = town.Table(1).GroupBy(count => count.Age!.Value.First, (age, both) => (Age: age, People: both.Sum(one => one.Value)))
            .ToList();
        var total = people.Sum(one => one.People);
        Assert.Equal(people.Sum(one => (one.Age + 0.5) * one.People) / total, point.Demography!.MeanAge!.Value, 0.02);
        Assert.Equal(0.5, people.Sum(one => one.People * Math.Clamp(point.Demography.MedianAge!.Value - one.Age, 0, 1)) / total, 0.001);
        var rates = town.Rates().ToLookup(rate => rate.Indicator == "fertility-rate", rate => rate.Value);
        Assert.Equal(rates[true].Sum(), point.Demography.TotalFertilityRate, 0.001);
        var survivors = rates[false].Select((rate, age) => Math.Exp(-rates[false].Take(age).Sum() - (rate / 2)));
        Assert.Equal(survivors.Sum(), point.Demography.LifeExpectancyMale, 0.1);
    }
}
