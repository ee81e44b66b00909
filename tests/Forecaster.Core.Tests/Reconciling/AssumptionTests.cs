using Forecaster.Contracts;
using Forecaster.Core.Tests.Models.Cohort;

namespace Forecaster.Core.Tests.Reconciling;

public class AssumptionTests
{
    private const string People = "population";

    private static Sent Province =>
        new Sent().Counts([.. Sent.Steady(2020, "a", 10_000), .. Sent.Steady(2020, "b", 30_000)]).Under("p", "a", "b");

    [Theory]
    [InlineData("auto")]
    [InlineData("logistic-linear")]
    [InlineData("cohort")]
    public void AssumedValue_IsMetExactly_AndTheYearsBendToIt(string model)
    {
        var sent = Town("a", model);
        var plain = sent["a"].Points;

        var points = sent.Assume(new Assumption("a", People, 2003, plain[2].Value + 3000))["a"].Points;

        Assert.Equal((plain[2].Value + 3000, 0), (points[2].Value, points[2].Width()));
        Assert.Equal(plain.Select(point => (long?)point.Value), points.Select(point => point.Unconditional));
        var shifts = points.Zip(plain, (now, before) => now.Value - before.Value).ToList();
        Assert.InRange(shifts[0], 700, 1100);
        Assert.InRange(shifts[1], 1800, 2200);
        Assert.InRange(shifts[4], 3000, 3600);
        Assert.Equal("conditional", sent.Warnings("a"));
        Assert.Contains("population of", $"{sent["a"].Details!["assumptions"]}");
    }

    [Fact]
    public void YearBeyondTheHorizon_IsHeadedFor() =>
        Assert.InRange(Province.Assume(new Assumption("a", People, 2030, 12_000))["a"].Points[4].Value, 10_850, 11_050);

    [Fact]
    public void Children_AddUpToAnAssumedParent_AndSaySo()
    {
        var sent = Province.Assume(new("p", People, 2023, 42_001), new("a", People, 2023, 9_000));

        Assert.Equal([9_000, 33_001, 42_001], sent.Forecasts().Select(one => one.Points[2].Value));
        Assert.All(sent["p"].Points, (point, i) => Assert.Equal(point.Value, sent["a"].Points[i].Value + sent["b"].Points[i].Value));
        Assert.Contains("a region above it, which assumes its population in 2023", Assert.Single(sent["b"].Warnings).Message);
    }

    [Fact]
    public void ChildThatIsAYearAhead_KeepsItsShiftPastItsParentsLastYear()
    {
        var points = Province.Counts(Sent.Until(2021, "a", 10_000)).Assume(new Assumption("p", People, 2023, 44_000))["a"].Points;

        Assert.InRange(points[3].Value, 10_500, 12_000);
        Assert.Equal(points[3].Value, points[4].Value, 20.0);
    }

    [Fact]
    public void ChildWithItsOwnAssumption_KeepsItsPath_WhereASiblingCanGiveWay()
    {
        var own = new Assumption("a", People, 2023, 10_100);

        var points = Province.Assume(own, new("p", People, 2023, 44_000))["a"].Points;

        Assert.All(Province.Assume(own)["a"].Points, (alone, i) => Assert.Equal(alone.Value, points[i].Value, 5.0));
    }

    [Fact]
    public void MigrantsAssumedInEveryChild_LeaveNoRoomForTheParent() => Assert.Contains(
        "leaves no room",
        Assert.Single(Town("a", "cohort").Under("p", "a").Assume(new Assumption("p", People, 2003, 111_111))
            .TryAssume(new Assumption("a", "net-migration", 2002, 0)).Receipt.Rejected).Reason);

    [Fact]
    public void RandomAssumptions_AreEachRejectedOrMet_AndAllAddsUp()
    {
        var random = new Random(1);
        string[] regions = ["a", "b", "c", "p", "q", "top"];
        for (var trial = 0; trial < 60; trial++)
        {
            var sent = Province.Counts(Sent.Steady(2020, "c", 5)).Under("q", "c").Under("top", "p", "q");
            sent = trial % 2 == 0 ? sent : sent.Counts(Sent.Steady(2020, "p", 40_000));
            var standing = new Dictionary<(string Region, int Year), double>();
            for (var i = 0; i < 5; i++)
            {
                var one =
                    new Assumption(regions[random.Next(6)], People, 2021 + random.Next(3), 10_000 * random.Next(6)) { Confirmed = true };
                if (sent.TryAssume(one).Receipt.Rejected is [])
                {
                    standing[(one.Region, one.Year)] = one.Value!.Value;
                }
            }

            var all = sent.Forecasts().ToDictionary(one => one.Region);
            Assert.All(all.Values.SelectMany(one => one.Points), Intervals.AssertOrdered);
            Assert.All(standing, one => Assert.True(
                all[one.Key.Region].Points[one.Key.Year - 2021].Value == one.Value
                || all[one.Key.Region].Warnings.Any(warning => trial % 2 == 1 && warning.Message.Contains("cannot be met"))));
            Assert.All(all["top"].Points, (point, i) => Assert.Equal(point.Value, regions[..3].Sum(one => all[one].Points[i].Value)));
        }
    }

    [Theory]
    [InlineData("a=50000 p=40000", "adds up to more than its own")]
    [InlineData("a=10000 b=20000 p=40000", "covers all of it")]
    [InlineData("a=1 a=2", "more than one value")]
    [InlineData("a=-1", "outside the limits")]
    public void Contradictions_AreRejectedWithTheReason_AndChangeNothing(string values, string reason)
    {
        var sent = Province.TryAssume(
            [.. values.Split(' ').Select(one => new Assumption(one[..1], People, 2023, int.Parse(one[2..], provider: null)))]);

        Assert.Equal(values.Split(' ').Length, sent.Receipt.Rejected.Count(one => one.IsAssumption is true && one.Reason.Contains(reason)));
        Assert.Equal(Province["p"].Points, sent["p"].Points);
    }

    [Fact]
    public void Withdrawal_OrACountForItsYear_EndsIt()
    {
        var assumption = new Assumption("a", People, 2021, 12_000);
        var count = Sent.Until(2021, "a", 10_010);

        Assert.Equal(
            Province["a"].Points,
            Province.Assume(assumption).Assume(assumption with { Value = null, Status = MeasurementStatus.Withdrawn })["a"].Points);
        Assert.Equal(Province.Counts(count)["a"].Points, Province.Assume(assumption).Counts(count)["a"].Points);
    }

    [Theory]
    [InlineData("a", People, 2019, "that year is counted")]
    [InlineData("aa", People, 2023, "no such counts")]
    [InlineData("a", "net-migration", 2023, "not under the model cohort")]
    public void AssumptionThatNothingUses_GetsANote(string region, string indicator, int year, string note) =>
        Assert.Contains(note, Assert.Single(Province.Assume(new Assumption(region, indicator, year, 5)).Receipt.Notes));

    [Fact]
    public void Fertility_SetsTheBirths_AndLifeExpectancyTheDeaths()
    {
        var plain = Town("a", "cohort")["a"];
        var (fertility, births) = ((double)plain.Details!["totalFertilityRate"], plain.Points[0].Change!.Births);

        var halved = Town("a", "cohort").Assume(new Assumption("a", "total-fertility-rate", 2001, fertility / 2))["a"];
        var longer = Town("a", "cohort").Assume(new Assumption("a", "life-expectancy", 2003, 95))["a"];

        Assert.Equal(births / 2.0, halved.Points[0].Change!.Births, 2.0);
        Assert.All(halved.Points, (point, i) => Assert.Equal(plain.Points[i].Change!.NetMigration, point.Change!.NetMigration, 2.0));
        Assert.InRange(longer.Points[3].Change!.Deaths, 1, plain.Points[3].Change!.Deaths / 2);
        Assert.Equal(plain.Points[4].Value, halved.Points[4].Unconditional);
    }

    [Fact]
    public void NetMigration_IsMetExactly_EvenUnderAnAssumedParent()
    {
        var sent = Town("a", "cohort").Counts(Sent.Steady(2000, "b", 9000)).Under("p", "a", "b")
            .Assume(new("a", "net-migration", 2002, -500), new("a", "net-migration", 2004, 100), new("p", People, 2003, 111_111));

        Assert.Equal([-500, -200, 100, 100], sent["a"].Points.Skip(1).Select(point => point.Change!.NetMigration));
        Assert.Equal(111_111, sent["p"].Points[2].Value);
        var rejected = sent.TryAssume(new Assumption("a", People, 2005, 5)).Receipt.Rejected;
        Assert.Contains("cannot both be assumed", Assert.Single(rejected).Reason);
    }

    private static Sent Town(string region, string model) =>
        new Sent().Send(new Submission { Measurements = new Town(100_000).Inputs().In(region), Models = [new(region, People, model)] });
}
