using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Reconciling;
using Forecaster.Core.Regions;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Tests.Reconciling;

/// <summary>An assumption conditions the whole family, and is never forced where it does not belong.</summary>
public class ConditioningTests
{
    private const string People = "population";
    private const string Umeå = "2480", Skellefteå = "2482", County = "Västerbotten";

    // The parts are independent Poisson counts, so every way of making up the total can be listed with its probability.
    [Theory]
    [InlineData(4)]
    [InlineData(20)]
    [InlineData(45)]
    public void SmallFamily_AgreesWithExactEnumeration(int total)
    {
        double[] rates = [1.5, 6, 12.5];
        var outcomes = (
            from a in Enumerable.Range(0, total + 1)
            from b in Enumerable.Range(0, total + 1 - a)
            let counts = new[] { a, b, total - a - b }
            select (Counts: counts, Chance: rates.Zip(counts, Poisson.PMF).Aggregate((x, y) => x * y))).ToList();
        var all = outcomes.Sum(one => one.Chance);

        var conditioned = Conditioned(rates, total);

        Assert.All(conditioned, (year, i) =>
        {
            Assert.Equal(outcomes.Sum(one => one.Chance * one.Counts[i]) / all, year.Value, 0.15);
            Assert.All(Enumerable.Range(0, total + 1), limit => Assert.Equal(
                outcomes.Where(one => one.Counts[i] <= limit)
                    .Sum(one => one.Chance) / all, year.Distribution.ProbabilityAtMost(limit), 0.08));
        });
    }

    [Fact]
    public void Target_FarBelowTheForecast_MovesSkewedChildrenInProportion_AndBoundsThemAll()
    {
        var sent = new Sent { Horizon = 10 }.Send(
            Districts.Under("p", Districts.Counts(new Random(1), 27, level: 5000, growth: 0.05, noise: 0.3)));
        var before = sent.Forecasts().ConvertAll(one => one.Points[9]);

        var after = sent.Assume(new Assumption("p", Districts.Cases, 2030, 36_000)).Forecasts().ConvertAll(one => one.Points[9]);

        Assert.Equal(36_000, after[..^1].Sum(point => point.Value));
        Assert.All(after[..^1], (point, i) =>
        {
            Assert.InRange(point.Unrounded!.Value / before[i].Unrounded!.Value / (36_000.0 / before[^1].Value), 0.7, 1.3);
            Assert.InRange(point.Upper95, point.Value + 1, 36_000);
            Assert.True((1.0 + point.Upper80) / (1 + point.Lower80) < (1.0 + before[i].Upper80) / (1 + before[i].Lower80));
        });
    }

    [Theory]
    [InlineData(People)]
    [InlineData(Districts.Cases)]
    public void ParentAssumedToBeZero_LeavesEveryChildAtZero_WithNoInterval(string indicator) => Assert.All(
        new Sent().Send(Districts.Under("p", Districts.Counts(new Random(1), 8, indicator, level: 500))).Under("top", "p")
            .Assume(new Assumption("top", indicator, 2023, 0)).Forecasts(),
        one => Assert.Equal((0, 0), (one.Points[2].Value, one.Points[2].Upper95)));

    [Theory]
    [InlineData(2019)]
    [InlineData(2040)]
    public void ParentAssumedAtItsOwnForecast_MovesNoValue(int year)
    {
        var (plain, own) = (Västerbotten().Forecasts(), Västerbotten(horizon: 25)[County].Points.Single(point => point.Year == year).Value);

        var assumed = Västerbotten().Assume(new Assumption(County, People, year, own)).Forecasts();

        Assert.Equal(plain.SelectMany(Values), assumed.SelectMany(Values), (a, b) => Math.Abs(a - b) <= 1);
        Assert.All(assumed, one => Assert.Equal("conditional", Assert.Single(one.Warnings).Kind));
    }

    [Fact]
    public void AssumptionPastTheHorizon_DoesJustWhatItWouldWithinIt()
    {
        Assumption[] assumptions = [new(County, People, 2035, 300_000), new(Umeå, People, 2030, 150_000)];

        var (near, far) = (Västerbotten().Assume(assumptions).Forecasts(), Västerbotten(horizon: 25).Assume(assumptions).Forecasts());

        Assert.Equal(far.SelectMany(one => one.Points.Take(5)), near.SelectMany(one => one.Points));
    }

    [Theory]
    [InlineData("is two years late", "partial")]
    [InlineData("has ended", "held")]
    [InlineData("has moved", "held")]
    [InlineData("moves later", "held")]
    public void ParentsAssumption_WhenItsLargestChild_GivesTheOthersNoneOfItsPeople(string what, string warning)
    {
        var assumption = new Assumption(County, People, 2019, 270_000) { Confirmed = what == "moves later" };
        var sent = Västerbotten(keeps: one => what != "is two years late" || one.Region != Umeå || one.Year < 2015);
        sent = what switch
        {
            "has ended" => sent.Regions(new RegionDescription(Umeå) { EndedIn = 2016 }).Assume(assumption),
            "has moved" => sent.Under("Elsewhere", Umeå).Assume(assumption),
            "moves later" => sent.Assume(assumption).Under("Elsewhere", Umeå),
            _ => sent.Assume(assumption),
        };

        sent.AssertNear(Skellefteå, 72_500);
        Assert.All(sent[Skellefteå].Points, point => Assert.Null(point.Unconditional));
        Assert.Contains("assumption for 2019", sent[County].Warnings.Single(one => one.Kind == warning).Message);
    }

    [Fact]
    public void ChangesThatLeaveTheAreaAsItWas_HoldNothing()
    {
        var sent = Västerbotten().Assume(new Assumption(County, People, 2019, 280_000)).Under("Coast", Umeå, Skellefteå)
            .Under(County, "Coast")
            .Regions(new RegionDescription("2401") { EndedIn = 2015, Successors = ["2403"] });

        Assert.Equal(280_000, sent[County].Points[2].Value);
    }

    [Fact]
    public void DistrictAtTenTimesItsForecast_IsHeld_AndOnceConfirmedMovesOnlyItsAncestors()
    {
        var sent = Västerbotten().Counts(Sent.Steady(2016, "Other", 500_000)).Under("Sweden", County, "Other");
        var (plain, slip) = (sent.Forecasts(), new Assumption(Umeå, People, 2019, 1_270_000));

        var (held, confirmed) = (sent.Assume(slip).Forecasts(), sent.Assume(slip with { Confirmed = true }).Forecasts());

        Assert.Equal(plain.SelectMany(one => one.Points), held.SelectMany(one => one.Points));
        Assert.Equal([(Umeå, "held")], held.SelectMany(one => one.Warnings, (one, warning) => (one.Region, warning.Kind)));
        Assert.All(plain.Zip(confirmed), pair => Assert.Equal(
            pair.First.Region is Umeå or County or "Sweden" ? 1_270_000 - plain.Single(one => one.Region == Umeå).Points[2].Value : 0,
            pair.Second.Points[2].Value - pair.First.Points[2].Value));
    }

    private static IEnumerable<long> Values(ForecastPublished forecast) => forecast.Points.Select(point => point.Value);

    private static Sent Västerbotten(int horizon = 5, Func<Measurement, bool>? keeps = null) => new Sent { Horizon = horizon }.Send(
        Districts.Under(
            County,
            [
                .. File.ReadLines(Repository.Sample("vasterbotten.csv")).Skip(1).Select(line => line.Split(','))
                    .Select(cells =>
                        new Measurement(cells[0], People, int.Parse(cells[4], provider: null), int.Parse(cells[5], provider: null)))
                    .Where(keeps ?? (_ => true)),
            ]));

    /// <summary>The children of a parent that is assumed at a total. Their record shows them to be independent.</summary>
    private static List<YearForecast> Conditioned(double[] rates, int total)
    {
        var parent = new RegionRecord("p", new RegionDetails("p").Assuming([new(Districts.Cases, 2021, total)]), 1);
        var children = rates.Select((rate, i) =>
        {
            var region = new RegionRecord($"d{i}", new RegionDetails($"d{i}") { Parent = "p" }, 1);
            var years = new IndicatorForecast(Districts.Cases, 2021, [new YearForecast(PoissonNoise.Of(rate), rate)]);
            var forecast = new SeriesForecast(region, ModelCatalog.Default, 2020, years, Inferred: false)
            {
                SeriesIndicator = Districts.Cases,
                History = [.. Enumerable.Range(0, 24).Select(year => new YearlyTotal(1997 + year, year % 3 == i ? 1 : 0))],
            };
            return new RegionForecasts(region, [forecast], []);
        });
        var family = ForecastSet.Of([[.. children, new RegionForecasts(parent, [], [])]], packFrom: int.MaxValue);
        return [.. Reconciler.Reconcile(family, FamilyConstants.Of)
            .Single().SkipLast(1).Select(child => child.Forecasts[0].Forecast.Years[0])];
    }
}
