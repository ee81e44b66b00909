using Forecaster.Contracts;
using Forecaster.Core.Pooling;

namespace Forecaster.Core.Tests.Pooling;

/// <summary>The forecasts here are those before reconciliation, which moves every value of a family a little.</summary>
public class SiblingPoolTests
{
    private const string People = "population";

    [Fact]
    public void SmallCountsWithOneTrend_AreForecastBetterTogether()
    {
        var counts = Districts.Counts(new Random(1), 60, level: 6);
        var past = counts.FindAll(one => one.Year <= 2015);

        // The gain is under a tenth, since a series alone follows a steady trend too, and most of the error is Poisson noise.
        Assert.InRange(Error(Together(past)) / Error(Alone(past)), 0, 0.93);

        double Error(Dictionary<(string, int), ForecastPoint> points) =>
            counts.Except(past).Average(one => Math.Abs(points[(one.Region, one.Year)].Value - one.Value!.Value));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WalksWithNothingInCommon_StayNearTheirLastCounts(int seed)
    {
        var counts = Districts.Counts(new Random(seed), 40, level: 500, growth: 0, noise: 0.2);

        var together = Together(counts);

        // A random walk's best forecast is its last value. These are off from it by under half of one year's step.
        var gaps = counts.Where(one => one.Year == 2020)
            .Select(last => Math.Log((1 + together[(last.Region, 2021)].Value) / (1 + last.Value!.Value)));
        Assert.InRange(gaps.Average(Math.Abs), 0, 0.1);
    }

    [Fact]
    public void Alone_IsTheForecastWithoutAParent()
    {
        var counts = Districts.Counts(new Random(1), 10, level: 200);

        var together = Together(counts);

        Assert.All(Alone(counts), one => Assert.Equal(one.Value.Value, together[one.Key].Alone));
    }

    [Fact]
    public void TooFewSiblings_AndOtherFamilies_MoveNothing()
    {
        var (few, many) = (Districts.Counts(new Random(1), SiblingPooling.FewestSiblings - 1), Districts.Counts(new Random(2), 8));
        var strangers = Districts.Counts(new Random(3), 30, growth: 0.2).ConvertAll(one => one with { Region = $"x{one.Region}" });

        Assert.Equal(Alone(few), Together(few));
        var cousins = new Sent().Send(Districts.Under("p", many)).Send(Districts.Under("q", strangers)).Under("top", "p", "q");
        Assert.Equal(Together(many), Points(cousins));
    }

    [Fact]
    public void People_KeepTheirMedians_AndCalmFamiliesGetNarrowerIntervals()
    {
        // Growth this smooth is far within the floor of the bank's noise.
        var counts = Districts.Counts(new Random(1), 20, People, level: 5e7, growth: 0.01);

        var together = Together(counts);

        Assert.All(Alone(counts), one =>
        {
            Assert.Equal(one.Value.Value, together[one.Key].Value);
            Assert.InRange(together[one.Key].Width(), 1, 0.8 * one.Value.Width());
        });
    }

    [Fact]
    public void HeldCount_MovesNoSibling()
    {
        var counts = Districts.Counts(new Random(1), 8, People, level: 50_000, growth: 0.01, noise: 0.005);
        var last = counts.Single(one => one is { Region: "d0", Year: 2020 });
        counts.Remove(last);

        var (without, held) = (Together(counts), Together([.. counts, last with { Value = 1000 * last.Value }]));

        Assert.Equal(Siblings(without), Siblings(held));
        Assert.All(Enumerable.Range(2021, 4), year => Assert.Equal(without[("d0", year)].Upper95, held[("d0", year)].Upper95));

        static IEnumerable<ForecastPoint> Siblings(Dictionary<(string Region, int), ForecastPoint> points) =>
            points.Where(one => one.Key.Region != "d0").Select(one => one.Value);
    }

    [Fact]
    public void FirstToReportANewYear_MovesNoSibling_AndDoesNotStandForAll()
    {
        var counts = Districts.Counts(new Random(1), 30, level: 100);
        var (before, after) = (Together(counts), Together([.. counts, new("d0", Districts.Cases, 2021, 400)]));

        Assert.All(before.Where(one => one.Key.Region != "d0"), one => Assert.Equal(one.Value.Value, after[one.Key].Value));
        Assert.True(after[("d0", 2026)].Value < after[("d0", 2022)].Value);
    }

    [Fact]
    public void DeclaredBreak_StartsTheLevelAfresh_AndIsNoTrend()
    {
        var counts = Districts.Counts(new Random(1), 8, level: 2000);
        var tripled = counts.ConvertAll(one => one is { Region: "d0", Year: >= 2019 }
            ? one with { Value = 3 * one.Value, Status = one.Year == 2019 ? MeasurementStatus.Break : one.Status }
            : one);

        var (before, after) = (Together(counts), Together(tripled));

        Assert.All(before, one => Assert.InRange(
            after[one.Key].Value / (one.Key.Region == "d0" ? 3.0 : 1) / one.Value.Value, 0.93, 1.07));
    }

    [Theory]
    [InlineData(2016, 100)]
    [InlineData(2019, 10)]
    [InlineData(2019, 0)]
    [InlineData(2020, 10)]
    public void SlipInCases_StaysOutOfTheIndexAndTheLevel(int year, double factor)
    {
        var counts = Districts.Counts(new Random(1), 6, level: 2000);
        var before = Together(counts);

        var after = Together(
            counts.ConvertAll(one => (one.Region, one.Year) == ("d0", year) ? one with { Value = factor * one.Value } : one));

        // A slip in the last count is its own district's level, under a warning.
        Assert.All(before.Where(one => one.Key.Year == 2021 && (year < 2020 || one.Key.Region != "d0")), one =>
            Assert.Equal(1, (double)after[one.Key].Value / one.Value.Value, one.Key.Region == "d0" ? 0.25 : 0.02));
    }

    [Fact]
    public void AwkwardFamilies_GiveOrderedIntervals_InAnyOrderOfArrival()
    {
        var random = new Random(1);
        double[] values = [0, 0, 0, 1, 3, 0.4, 700, 1e12];
        for (var trial = 0; trial < 40; trial++)
        {
            var (kinds, kept) = (random.Next(1, values.Length + 1), random.NextDouble());
            var counts = Districts.Counts(random, 7).Where(one => one.Year == 2003 || random.NextDouble() < kept).Select(one => one with
            {
                Value = values[random.Next(kinds)],
                Status = random.Next(10) == 0 ? MeasurementStatus.Break : MeasurementStatus.Final,
                StandardError = random.Next(10) == 0 ? 5 : null,
            }).ToList();

            var points = Together(counts);

            Assert.Equal(7 * 5, points.Count);
            Assert.All(points.Values, point => point.AssertOrdered());
            Assert.Equal(points, Together([.. counts.OrderBy(_ => random.Next())]));
        }
    }

    private static Dictionary<(string Region, int Year), ForecastPoint> Together(List<Measurement> counts) =>
        Points(new Sent().Send(Districts.Under("p", counts)));

    private static Dictionary<(string Region, int Year), ForecastPoint> Alone(List<Measurement> counts) =>
        Points(new Sent().Counts(counts));

    private static Dictionary<(string Region, int Year), ForecastPoint> Points(Sent sent) => sent.Forecasts(isReconciling: false)
        .Where(forecast => forecast.Region.StartsWith('d'))
        .SelectMany(forecast => forecast.Points, (forecast, point) => (forecast.Region, Point: point))
        .ToDictionary(one => (one.Region, one.Point.Year), one => one.Point);
}
