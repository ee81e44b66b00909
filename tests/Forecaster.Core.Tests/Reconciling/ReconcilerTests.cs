using CsCheck;
using Forecaster.Contracts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Reconciling;
using Forecaster.Core.Regions;
using Forecaster.Core.Tests.Demography;
using Forecaster.Core.Tests.Models.Cohort;

namespace Forecaster.Core.Tests.Reconciling;

public class ReconcilerTests
{
    private static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly MemoryStore record = new();

    // Worked by hand, with standard deviations of 300 and 100 below and 400 above, and no record, so that ρ is 0.4. The children's
    // covariances with their sum are 102,000 and 22,000. On the log scale the parent has 0.4425 of the precision,
    // so it adds 530 of its 1,202 more, and the children take 436 and 94 of those.
    [Fact]
    public void Disagreement_IsSettledByTheVariances()
    {
        RegionForecasts[] family = [Member("a", "p", 60_000, 300), Member("b", "p", 40_000, 100), Member("p", null, 101_202, 400)];

        var result = Reconciler.Reconcile(ForecastSet.Of([family], packFrom: int.MaxValue), FamilyConstants.Of).Single();

        var points = result.Select(member => member.Forecasts[0].Forecast.Points[0]).ToList();
        Assert.Equal([60_436, 40_094, 100_530], points.Select(point => (double)point.Value), (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal([60_000, 40_000, 101_202], points.Select(point => point.Unreconciled));

        static RegionForecasts Member(string key, string? parent, long value, double deviation)
        {
            var region = new RegionRecord(key, new RegionDetails(key) { Parent = parent }, 1);
            var years =
                new IndicatorForecast("population", 2021, [IntervalShape.Gaussian.OnLogScale(Math.Log(1 + value), deviation / value)]);
            var forecast = new SeriesForecast(region, ModelCatalog.Default, 2020, years, Inferred: false);
            return new(region, [forecast with { SeriesIndicator = "population", LastCount = parent is null ? 2 : 1 }], []);
        }
    }

    [Fact]
    public void RandomFamilies_AddUpAtEveryLevel_InAnyOrderOfArrival() => Gen.Int.ForAll(40, seed =>
    {
        var random = new Random(seed);
        var indicator = random.Next(2) == 0 ? "population" : "cases";
        var parents = Enumerable.Range(0, random.Next(2, 30)).Select(i => i == 0 ? -1 : random.Next(i)).ToList();
        var counts = new double[parents.Count][];
        var submissions = new List<Submission>();
        for (var i = parents.Count - 1; i >= 0; i--)
        {
            var (children, size) = (counts.Where((_, child) => parents[child] == i).ToList(), Math.Pow(10, random.Next(7)));
            counts[i] = [.. Enumerable.Range(0, 6).Select(year =>
                children.Count > 0 ? children.Sum(child => child[year]) : Math.Round(size * Math.Pow(random.NextDouble(), 2)))];
            double[] own = children.Count > 0 && random.Next(3) == 0 ? [] : counts[i];
            submissions.Add(Region($"{i}", i == 0 ? null : $"{parents[i]}", 2020, own, indicator));
        }

        var (result, reversed) = (Forecasts(submissions), Forecasts(Enumerable.Reverse(submissions)));

        Assert.Equal(parents.Count, result.Count);
        Assert.All(result, one => Assert.Equal(one.Value.Points, reversed[one.Key].Points));
        Assert.All(result.Values.SelectMany(one => one.Points), Intervals.AssertOrdered);
        Assert.All(parents.Index().Skip(1).GroupBy(one => $"{one.Item}", one => result[$"{one.Index}"]), children =>
        {
            Assert.Equal(Fit.AddsUp, result[children.Key].Reconciliation!.WithChildren);
            Assert.Equal(Values(result[children.Key]), Sums(children));
        });
    });

    [Fact]
    public void ParentWithoutCounts_IsTheSumOfItsChildren()
    {
        var result = Forecasts(Region("a", "Java", 2020, [900, 950, 1000]), Region("b", "java", 2020, [500, 480, 470]));

        var (sum, a, b) = (result["Java"], result["a"].Points[4], result["b"].Points[4]);
        Assert.Equal(("sum", true, 2020), (sum.Model, sum.Inferred, sum.Origin));
        Assert.Equal(Sums([result["a"], result["b"]]), Values(sum));
        Assert.Equal(Forecasts(Region("a", null, 2020, [900, 950, 1000]))["a"].Points[4].Value, a.Unreconciled);

        // Between the half-width that independent errors would give, and that of errors in step.
        var (toA, toB) = (a.Upper95 - a.Value, b.Upper95 - b.Value);
        Assert.InRange(sum.Points[4].Upper95 - sum.Points[4].Value, double.Hypot(toA, toB) + 1, toA + toB - 1);
    }

    [Theory]
    [InlineData(2020, 100_000, Fit.AddsUp, null)]
    [InlineData(2020, 100_050, Fit.AddsUp, "sum to 100000, and the region's is 100050")]
    [InlineData(2020, 100_200, Fit.NotCovered, "sum to 100000, and the region's is 100200")]
    [InlineData(2020, 90_000, Fit.NotCovered, "sum to 100000, and the region's is 90000")]
    [InlineData(2019, 100_000, Fit.DifferentYears, "2 of 2 children do not end in 2019")]
    [InlineData(2021, 100_000, Fit.DifferentYears, "2 of 2 children do not end in 2021")]
    public void CountedParent_IsReconciledOnlyWithChildrenThatMakeItUp(int lastYear, double count, Fit fit, string? note)
    {
        var result = Forecasts(
            Region("a", "p", 2020, [59_000, 60_000]),
            Region("b", "p", 2020, [40_500, 40_000]),
            Region("p", null, lastYear, [95_000, count]));

        Assert.Equal((fit, fit), (result["p"].Reconciliation!.WithChildren, result["a"].Reconciliation!.WithParent));
        Assert.EndsWith(note ?? "none", result["p"].Reconciliation!.Note ?? "none");
        var alone = Forecasts(Region("a", null, 2020, [59_000, 60_000]))["a"];
        Assert.Equal(fit != Fit.AddsUp, alone.Points.SequenceEqual(result["a"].Points));
    }

    [Fact]
    public void SplitRegion_IsLeftOut_AndItsHeirsAddUp()
    {
        Submission[] children =
            [Region("old", "p", 2018, [980, 990]), Region("a", "p", 2020, [590, 600]), Region("b", "p", 2020, [405, 400])];

        var (summed, counted) = (Forecasts(children), Forecasts([.. children, Region("p", null, 2020, [980, 990, 995, 1000])]));

        Assert.Equal((Fit.PartialSum, Fit.AddsUp), (summed["p"].Reconciliation!.WithChildren, counted["p"].Reconciliation!.WithChildren));
        Assert.All([summed, counted], result =>
        {
            Assert.Equal(Sums([result["a"], result["b"]]), Values(result["p"]));
            Assert.Equal(Fit.DifferentYears, result["old"].Reconciliation!.WithParent);
            Assert.Contains("1 of 3 children", result["p"].Reconciliation!.Note);
        });
    }

    [Fact]
    public void FirstChildToReport_DoesNotStandForTheWhole()
    {
        var yearly = Forecasts(Region("a", "p", 2021, [100, 101]), Region("b", "p", 2020, [900, 910]));
        var census = Forecasts(Region("a", "p", 2020, [100]), Region("b", "p", 2010, [900]));

        Assert.Equal([2022, 2023, 2024, 2025], yearly["p"].Points.Select(point => point.Year));
        Assert.Equal(Values(yearly["a"]).Zip(Values(yearly["b"]).Skip(1), (a, b) => a + b), Values(yearly["p"]));
        Assert.Contains("ends a year early", yearly["p"].Reconciliation!.Note);
        Assert.Equal((2010, Fit.PartialSum), (census["p"].Origin, census["p"].Reconciliation!.WithChildren));
    }

    [Fact]
    public void ChildWithoutTheIndicator_MakesEverySumAboveItPartial()
    {
        var result = Forecasts(Region("a", "p", 2020, [5]), Region("b", "p", 2020, []), Region("p", "top", 2020, []));

        Assert.All(["p", "top"], key => Assert.Equal(Fit.PartialSum, result[key].Reconciliation!.WithChildren));
    }

    [Fact]
    public void ParentWhoseSeriesFails_IsNotPassedOffAsASum()
    {
        var women = new Submission { Measurements = [new("p", "population", 2020, 5) { Sex = Sex.Female }] };

        Assert.Null(Assert.Single(Forecasts(Region("a", "p", 2020, [5]), women).Values).Reconciliation);
    }

    [Fact]
    public void AgeGroups_FollowTheirReconciledTotal()
    {
        var town = new Submission
        {
            Measurements = [.. new Town(100_000).Inputs().Select(c =>
                new Measurement("a", c.Indicator, c.Year, c.Value) { Sex = c.Sex, Age = c.Age?.ToString() })],
            Regions = [new("a") { Parent = "p" }],
            Models = [new("a", null, "cohort")],
        };

        var result = Forecasts(town, Region("p", null, Town.BaseYear, [85_000, 90_000, 95_000, 100_000]))["a"];

        Assert.All(result.Points, point => Assert.NotEqual(point.Unreconciled, point.Value));
        Assert.Equal(Values(result), result.Points.Select((_, i) => result.Groups!.Sum(group => group.Points[i].Value)));
    }

    [Fact]
    public void TenThousandLevels_NeedNoStack()
    {
        var chain = Enumerable.Range(1, 10_000).Select(i => new RegionDescription($"{i}") { Parent = $"{i - 1}" });

        var result = Forecasts(new Submission { Regions = [.. chain] }, Region("10000", null, 2020, [500]));

        Assert.Equal(Values(result["10000"]), Values(result["0"]));
    }

    [Fact]
    public void Cycle_IsRefused_ButAFamilyMayBeTurnedOver()
    {
        record.Take(Parents(("a", "b"), ("b", "c")), Now);

        var refused = record.Take(Parents(("x", "a"), ("C", "X")), Now);
        var turned = record.Take(Parents(("c", "b"), ("b", "a"), ("a", "")), Now);

        var rejection = Assert.Single(refused.Rejected);
        Assert.Equal((SubmissionList.Regions, 1), (rejection.List, rejection.Index));
        Assert.Contains("cycle", rejection.Reason);
        Assert.Empty(turned.Rejected);
        Assert.Equal([null, "a", "b", "a"], record.Regions.Select(region => region.Parent));

        static Submission Parents(params (string Child, string Parent)[] links) =>
            new() { Regions = [.. links.Select(link => new RegionDescription(link.Child) { Parent = link.Parent })] };
    }

    private static Submission Region(string region, string? parent, int lastYear, double[] counts, string indicator = "population") => new()
    {
        Measurements =
        [
            .. counts.Select((value, i) =>
                new Measurement(region, indicator, lastYear - counts.Length + 1 + i, value) { Confirmed = true }),
        ],
        Regions = [new(region) { Parent = parent }],
    };

    private static Dictionary<string, ForecastPublished> Forecasts(params IEnumerable<Submission> submissions)
    {
        var record = new MemoryStore();
        Assert.All(submissions, submission => Assert.Empty(record.Take(submission, Now).Rejected));
        return record.Forecast(5).SelectMany(region => region.Forecasts).Select(one => one.ToMessage()).ToDictionary(one => one.Region);
    }

    private static IEnumerable<long> Values(ForecastPublished forecast) => forecast.Points.Select(point => point.Value);

    private static IEnumerable<long> Sums(IEnumerable<ForecastPublished> forecasts) =>
        forecasts.SelectMany(one => one.Points).GroupBy(point => point.Year, (_, points) => points.Sum(point => point.Value));
}
