using Forecaster.Contracts;

namespace Forecaster.Core.Tests.Reconciling;

public class HorizonTests
{
    private const string People = "population";

    private static readonly List<Measurement> Counts =
        Districts.Counts(new Random(1), 3, People, level: 50_000, growth: 0.01, noise: 0.004);

    [Fact]
    public void OwnHorizons_StandBesideTheDefault_AndChangeNoEarlierYear()
    {
        var counts = new Submission { Measurements = [.. Counts, .. Districts.Counts(new Random(2), 1)] };

        var own = Forecast(counts, Horizon("d0", 20), Horizon("d0", 3, Districts.Cases));

        Assert.Equal([20, 3, 5, 5], own.Select(one => one.Points.Count));
        Assert.Equal(Forecast(counts)[0].Points, own[0].Points.Take(5));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(101)]
    public void Horizon_PastTheLimits_IsRejected(int years) => Assert.Contains(
        "1 to 100", Assert.Single(Forecasts.Compute(new() { Measurements = Counts, Models = [Horizon("d0", years)] }, 5).Rejected).Reason);

    [Theory]
    [InlineData(new[] { 20, 20, 20 }, null, 20, null)]
    [InlineData(new[] { 20, 3, 8 }, null, 3, "1 of 3 children forecast only to 2023, so the sum ends there")]
    [InlineData(new[] { 20, 20, 8 }, 4, 4, null)]
    [InlineData(new[] { 8, 8, 8 }, 20, 8, "3 of 3 children forecast only to 2028, so the sum ends there")]
    public void Sum_EndsWithTheShortestHorizon_AndSaysSo(int[] children, int? own, int years, string? note)
    {
        var models = children.Select((horizon, i) => Horizon($"d{i}", horizon)).Concat(own is { } some ? [Horizon("p", some)] : []);

        var all = Forecast(Districts.Under("p", Counts), [.. models]);

        Assert.Equal([.. children, years], all.Select(one => one.Points.Count));
        Assert.Equal(note, all[^1].Reconciliation!.Note);
        AssertAddUp(all, years);
    }

    [Theory]
    [InlineData(20, 3, 3, "a child is forecast only to 2023, so they add up only until then")]
    [InlineData(2, 20, 2, null)]
    public void CountedParent_AddsUpInTheYearsThatAllCover(int parent, int child, int years, string? note)
    {
        var totals = Counts.GroupBy(one => one.Year, (year, all) => new Measurement("p", People, year, all.Sum(one => one.Value)));
        var family = Districts.Under("p", Counts) with { Measurements = [.. Counts, .. totals] };

        var all = Forecast(family, Horizon("p", parent), Horizon("d1", child));

        Assert.Equal([5, child, 5, parent], all.Select(one => one.Points.Count));
        Assert.Equal((Fit.AddsUp, note), (all[^1].Reconciliation!.WithChildren, all[^1].Reconciliation!.Note));
        AssertAddUp(all, years);

        // Past those years each keeps its last shift, in proportion, so that no path has a step.
        Assert.All(all, one => Assert.All(one.Points.Skip(years), point =>
            Assert.Equal(Shift(one.Points[years - 1]) * point.Unreconciled!.Value, point.Value, 2.0)));

        static double Shift(ForecastPoint point) => (double)point.Value / point.Unreconciled!.Value;
    }

    private static ModelAssignment Horizon(string region, int years, string indicator = People) =>
        new(region, indicator, "auto") { Horizon = years };

    private static List<ForecastPublished> Forecast(Submission counts, params ModelAssignment[] models) =>
        [.. Forecasts.Compute(counts with { Models = models }, horizon: 5).Forecasts];

    private static void AssertAddUp(List<ForecastPublished> all, int years) => Assert.All(
        Enumerable.Range(0, years), i => Assert.Equal(all[^1].Points[i].Value, all[..^1].Sum(child => child.Points[i].Value)));
}
