using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Tests.Models.Cohort;

public class CohortModelTests
{
    [Theory]
    [InlineData(1, 100, 0.005)]
    [InlineData(5, 100, 0.02)]
    [InlineData(5, 70, 0.03)]
    public void Forecast_RatesHeld_IsTheCohortComponentProjection(int width, int open, double tolerance)
    {
        var town = new Town(1e7);
        var held = ModelCatalog.Parse("cohort", "fertilityTrend=0 mortalityTrend=0 migration=0").For(Indicators.Population);
        var forecast = Town.Forecast([.. town.Table(width, open), .. town.Rates()], 23, held);
        town.Live(23);

        Assert.Equal(
            town.Table(width, open).Select(count => (count.Sex, $"{count.Age}")),
            forecast.Groups!.Select(group => (group.Sex, group.Age!)));
        Assert.All(
            town.Table(width, open).Zip(forecast.Groups!).Where(pair => pair.First.Age?.First < 95),
            pair => Assert.Equal(1, pair.Second.Points[^1].Value / pair.First.Value, tolerance));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(700, 1)]
    [InlineData(1.4e9, 5)]
    public void Forecast_Groups_AddUpToTheTotalInsideTheirIntervals(double size, int width)
    {
        var forecast = Town.Forecast(new Town(size).Inputs(width), 20);

        Assert.All(forecast.Points, (total, i) => Assert.Equal(total.Value, forecast.Groups!.Sum(group => group.Points[i].Value)));
        Assert.All(forecast.Groups!.SelectMany(group => group.Points), Intervals.AssertOrdered);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.01)]
    [InlineData(0.06)]
    public void Totals_SteadyMigration_IsLearnt(double rate)
    {
        var town = new Town(1e6) { Migration = age => rate * (age < 45 ? 1.4 : 0.3) };
        var forecast = Town.Forecast([.. town.Inputs(), .. town.Live(12)]);
        town.Live(5);

        Assert.Equal(rate, (double)forecast.Details!["netMigrationRate"], 0.3 * Math.Abs(rate));

        // The total follows auto, which damps a boom on purpose. In five years at 6% that loses a little more than one year's growth.
        Assert.Equal(1, forecast.Points[^1].Value / town.Total.Value, (rate > 0.05 ? 1.25 : 1) * Math.Abs(rate));
    }

    [Fact]
    public void Tables_StudentsComeAndGo_TheirAgesAreLearnt()
    {
        var town = new Town(80_000) { Migration = age => age is >= 18 and < 22 ? 0.1 : age is >= 23 and < 29 ? -0.06 : 0 };
        var forecast = Town.Forecast([.. town.Inputs(), .. town.Live(10, now => now.Table())]);
        town.Live(5);

        // With no migration, the group would be a quarter smaller.
        Assert.Equal(1, forecast.Groups![4].Points[^1].Value / town.Table()[4].Value, 0.05);
    }

    [Fact]
    public void Tables_FertilityHasFallen_IsLearntAndNotTakenForMigration()
    {
        var town = new Town(5e6);
        var inputs = town.Inputs();
        town.FertilityFactor = 0.85;
        var details = Town.Forecast([.. inputs, .. town.Live(10, now => now.Year % 5 == 0 ? now.Table() : [])]).Details!;

        Assert.Equal(TotalFertility(town), (double)details["totalFertilityRate"], 0.1);
        Assert.Equal(0, (double)details["netMigrationRate"], 0.001);
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(0.5)]
    public void Rates_ALaterTable_TakesOver(double factor)
    {
        var town = new Town(5e6);
        List<Count> counts = [.. town.Inputs(), .. town.Live(3)];
        town.FertilityFactor = factor;

        Assert.Equal(TotalFertility(town), (double)Town.Forecast([.. counts, .. town.Rates()]).Details!["totalFertilityRate"], 0.02);
    }

    [Fact]
    public void Tables_OfBothSexesOrCoarser_CorrectAndKeepTheFinerGroups()
    {
        var town = new Town(1e6) { Migration = age => age > 60 ? 0.01 : 0 };
        var inputs = town.Inputs();
        town.Live(5);
        var both = town.Table(20, 80)
            .GroupBy(count => count.Age, (_, pair) => pair.First() with { Sex = null, Value = pair.Sum(one => one.Value) });
        var forecast = Town.Forecast([.. inputs, .. both], 1);
        town.Live(1);

        Assert.Equal(42, forecast.Groups!.Count);
        Assert.Equal(
            1,
            forecast.Groups.Where(group => group.Age == "70-74").Sum(group => group.Points[0].Value) / (2 * town.Table()[14].Value),
            0.02);
    }

    [Fact]
    public void Total_WithALargeStandardError_MovesTheEstimateLess()
    {
        var counts = Town.Series(100_000, 101_500);
        var (alone, exact) = (Town.Forecast(counts[..^1]).Points[1].Value, Town.Forecast(counts).Points[0].Value);
        var vague = Town.Forecast([.. counts[..^1], counts[^1] with { StandardError = 10_000 }]).Points[0].Value;

        Assert.InRange(vague - alone, 0, (exact - alone) / 10);
    }

    [Fact]
    public void Rates_FirstGivenAfterTheBaseYear_TakeOverFromTheBuiltInOnes()
    {
        var town = new Town(1e5);
        var (table, early) = (town.Table(), town.Rates());
        List<Count> later = [.. town.Live(2), .. town.Rates(), .. town.Live(2)];
        var (late, onTime) = (Town.Forecast([.. table, .. later]), Town.Forecast([.. table, .. early, .. later]));

        Assert.Equal(1, (double)late.Points[^1].Value / onTime.Points[^1].Value, 0.005);
        Assert.Equal((double)onTime.Details!["totalFertilityRate"], (double)late.Details!["totalFertilityRate"], 0.05);
    }

    [Fact]
    public void Forecast_WithNoTableOfPeople_SaysSo() => Assert.Equal(
        "cohort needs population by sex and age, for 2001 or an earlier year",
        Refusal(Town.Series(1000, 1010).Where(count => count.Indicator != "population" || count.Age is null)));

    [Theory]
    [InlineData("population", 20, "population of 2000, female: ages 20-24 are missing")]
    [InlineData("population", 0, "population of 2000, female: ages 0-4 are missing")]
    [InlineData("population", 100, "ages 100+ are missing: the last group must be open")]
    [InlineData("fertility-rate", 30, "fertility-rate of 2000: age 30 is missing")]
    [InlineData("mortality-rate", 0, "mortality-rate of 2000, female: age 0 is missing")]
    public void Table_AGroupIsMissing_IsRefused(string indicator, int age, string message) =>
        Assert.Contains(message, Refusal(Town.Series(1000).Where(count => count.Indicator != indicator || count.Age?.First != age)));

    [Theory]
    [InlineData("population", "3-7", 5, "ages 0-4 and 3-7 overlap")]
    [InlineData("population", "90+", 5, "ages 90-94 and 90+ overlap")]
    [InlineData("fertility-rate", "15-19", 0.1, "ages 15 and 15-19 overlap")]
    [InlineData("fertility-rate", "50-54", 12, "12 births a woman a year at age 50-54 cannot be")]
    [InlineData("mortality-rate", "0+", 0.01, "the open group 0+ must start at 50 or later")]
    public void Table_AnExtraGroup_IsRefused(string indicator, string age, double value, string message)
    {
        Assert.True(AgeGroup.TryParse(age, out var group));
        var extra = new Count(indicator, Town.BaseYear, value) { Sex = Sex.Female, Age = group };

        Assert.Contains(message, Refusal([.. Town.Series(1000), extra]));
    }

    [Fact]
    public void Table_OneSexRatesPerThousandOrAnotherTotal_IsRefused()
    {
        var counts = Town.Series(1000);

        Assert.Contains("the male groups are missing", Refusal(counts.Where(count => count.Sex != Sex.Male)));
        Assert.Contains("but the total is 2000", Refusal([.. counts, new Count(Indicators.Population, Town.BaseYear, 2000)]));
        Assert.Contains(
            "divide a rate per 1,000",
            Refusal(counts.Select(count => count.Indicator == "mortality-rate" ? count with { Value = 1000 * count.Value } : count)));
    }

    private static double TotalFertility(Town town) =>
        town.Rates().Where(rate => rate.Indicator == "fertility-rate").Sum(rate => rate.Value);

    private static string Refusal(IEnumerable<Count> counts) => Assert.Throws<InputException>(() => Town.Forecast(counts)).Message;
}
