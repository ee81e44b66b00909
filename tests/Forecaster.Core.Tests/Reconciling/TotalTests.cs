using Forecaster.Contracts;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Tests.Reconciling;

/// <summary>A total is forecast as a total, however small, many, late or new its parts are.</summary>
public class TotalTests
{
    private const string Cases = Districts.Cases;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RareCases_AddUpToTheirSteadyTotal_AndNoDistrictsIntervalLeavesOutZero(bool isParentCounted)
    {
        var counts = Poissons(new Random(1), districts: 200, (_, _) => 0.3);
        var totals = counts.GroupBy(one => one.Year, (year, all) => new Measurement("p", Cases, year, all.Sum(one => one.Value)));

        var all = new Sent().Send(Districts.Under("p", counts) with { Measurements = [.. counts, .. isParentCounted ? totals : []] })
            .Forecasts();

        Assert.All(all[^1].Points, (point, i) =>
        {
            Assert.InRange(point.Value, 52, 68);
            Assert.InRange(point.Lower80, 35, 55);
            Assert.InRange(point.Upper80, 66, 95);
            Assert.Equal(point.Value, all[..^1].Sum(district => district.Points[i].Value));
            Assert.Equal(point.Unrounded!.Value, all[..^1].Sum(district => district.Points[i].Unrounded!.Value), 1e-3);
        });
        Assert.All(all[..^1].SelectMany(district => district.Points), point => Assert.Equal(0, point.Lower80));
    }

    [Fact]
    public void DistrictsThatNeverHadACase_SumToAHandfulAtMost()
    {
        var all = new Sent().Send(Districts.Under("p", Poissons(new Random(1), districts: 500, (_, _) => 0))).Forecasts();

        Assert.All(all.SelectMany(one => one.Points), point => Assert.Equal((0, true), (point.Value, point.Upper95 is >= 1 and <= 5)));
    }

    [Fact]
    public void IndependentDistricts_GiveANarrowTotal_AndThoseThatMoveTogetherAWideOne()
    {
        var random = new Random(1);
        var shocks = Enumerable.Range(0, 15).Select(_ => Math.Exp(Normal.Sample(random, 0, 0.2))).ToList();

        var apart = new Sent().Send(Districts.Under("p", Poissons(random, districts: 400, (_, _) => 30)))["p"];
        var together = new Sent().Send(Districts.Under("p", Poissons(random, districts: 400, (_, year) => 30 * shocks[year])))["p"];

        Assert.All(apart.Points, point => Assert.True(point is { Lower80: > 10_800, Upper80: < 13_200 }, $"{point}"));
        Assert.True(apart.Points[0] is { Lower95: > 10_800, Upper95: < 13_200 }, $"{apart.Points[0]}");
        Assert.InRange(Math.Log((double)together.Points[0].Upper80 / together.Points[0].Lower80) / (2 * 1.28), 0.15, 0.4);
    }

    [Fact]
    public void SteadyRise_GoesOn() => Assert.InRange(
        new Sent()
            .Counts(Enumerable.Range(0, 6).Select(i => new Measurement("a", "pupils", 2015 + i, 300 + (20 * i))))["a"].Points[0].Value,
        408,
        425);

    [Theory]
    [InlineData("starts")]
    [InlineData("is late")]
    [InlineData("has a gap")]
    [InlineData("is held")]
    [InlineData("is rebased")]
    [InlineData("succeeds another")]
    public void ChildThat_LeavesTheTotalsTrendAsItIs(string what)
    {
        var counts = Districts.Counts(new Random(1), 6, "population", level: 50_000, growth: 0.01);
        var changed = counts.SelectMany<Measurement, Measurement>(one => (one.Region, what, one.Year) switch
        {
            ("d0", "starts", < 2019) or ("d0", "is late", 2020) or ("d0", "has a gap", 2018 or 2019) => [],
            ("d0", "is held", 2020) => [one with { Value = 10 * one.Value }],
            ("d0", "is rebased", < 2018) => [one with { Value = one.Value / 2 }],
            ("d0", "is rebased", 2018) => [one with { Status = MeasurementStatus.Break }],
            ("d0", "succeeds another", < 2019) => [one with { Region = "old" }],
            _ => [one],
        }).ToList();
        var sent = new Sent().Send(Districts.Under("p", changed));
        sent = what == "succeeds another" ? sent.Regions(new RegionDescription("old") { EndedIn = 2018, Successors = ["d0"] }) : sent;

        var (total, whole) = (sent["p"].Points[3], new Sent().Send(Districts.Under("p", counts))["p"].Points[3]);

        Assert.Equal(1, (double)total.Value / whole.Value, 0.006);
        Assert.InRange((double)total.Width() / whole.Width(), 0.6, 2);
    }

    [Fact]
    public void ChildUnderAnotherModel_KeepsWhatItsSettingsSay()
    {
        var model =
            new ModelAssignment("d0", "population", "logistic-linear") { Parameters = new Dictionary<string, object> { ["rate"] = -0.1 } };
        var counts = Districts.Counts(new Random(1), 6, "population", level: 50_000, growth: 0.01);

        var all = new Sent().Send(Districts.Under("p", counts) with { Models = [model] }).Forecasts();

        Assert.All(all[..^1].SelectMany(one => one.Points), point => Assert.Equal(point.Unreconciled!.Value, point.Value, 1.0));
    }

    [Fact]
    public void WildCases_StayWithinThePeople_InEveryDistrictAndInTheTotal()
    {
        var random = new Random(1);
        var counts = Poissons(random, districts: 8, (_, year) => 60 * (1 + year) * random.NextDouble());

        var all = new Sent { Horizon = 30 }.Send(Districts.Under("p", [.. counts, .. counts.Select(People)])).Forecasts();

        Assert.All(all.Where(one => one.Indicator == Cases).SelectMany(one => one.Points), point =>
            Assert.InRange(point.Upper95, point.Value, Math.Max(point.Value, point.Population!.Value)));
        Assert.All(all.Where(one => one.Indicator == Cases).SelectMany(one => one.Points), point =>
            Assert.InRange(point.Value, 0, 1.01 * point.Population!.Value));

        static Measurement People(Measurement cases) => cases with { Indicator = "population", Value = 1000 };
    }

    /// <summary>Fifteen years of counts, to 2020.</summary>
    /// <param name="rate">Of a district in a year, both counted from 0.</param>
    private static List<Measurement> Poissons(Random random, int districts, Func<int, int, double> rate) =>
    [
        .. from district in Enumerable.Range(0, districts)
           from year in Enumerable.Range(0, 15)
           let mean = rate(district, year)
           select new Measurement($"d{district}", Cases, 2006 + year, mean > 0 ? Poisson.Sample(random, mean) : 0),
    ];
}
