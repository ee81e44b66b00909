using CsCheck;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Core.Tests.Demography;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.Models.Cohort;

/// <summary>Each list of counts is a base table of the first size, and then totals.</summary>
public class CohortAwkwardInputTests
{
    [Fact]
    public void Constant_StaysWithSomeWidth() => Assert.All(Town.Forecast(Town.Series([.. Enumerable.Repeat(800.0, 12)])).Points, point =>
    {
        Assert.InRange(point.Value, 788, 812);
        Assert.InRange(point.Upper80 - point.Lower80, 2, 160);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Zeros_LeaveRoomAboveZero(double middle) => Assert.All(Town.Forecast(Town.Series(0, 0, middle, 0, 0)).Points, point =>
    {
        point.AssertOrdered();
        Assert.InRange(point.Value, 0, 1);
        Assert.InRange(point.Upper95, 1, 100);
    });

    [Fact]
    public void FewerCounts_WiderIntervals()
    {
        double[] widths = [Width(510), Width(510, 515), Width(510, 515, 520, 525)];

        Assert.Equal(widths.OrderDescending(), widths);

        // Counts that swing by 3% show that the place is noisier than two counts had suggested. So these are only surer than one count.
        Assert.InRange(Width(510, 520, 515, 530), widths[2], widths[0]);

        static double Width(params double[] counts) =>
            Town.Forecast(Town.Series(counts)).Points[^1] is var point ? (point.Upper95 - point.Lower95) / (double)point.Value : 0;
    }

    [Theory]
    [InlineData(40, 22, 9, 2, 0)]
    [InlineData(1, 3, 9, 27, 81)]
    [InlineData(1e12, 0, 1e12, 1, 1e12)]
    public void Extremes_ForACentury_StayFiniteAndOrdered(double a, double b, double c, double d, double e)
    {
        var forecast = Town.Forecast(Town.Series(a, b, c, d, e), 100);

        Assert.All(forecast.Groups!.SelectMany(group => group.Points).Concat(forecast.Points), Intervals.AssertOrdered);
        Assert.InRange(forecast.Points[^1].Value, 0, 1e5 * (1 + e));
    }

    [Fact]
    public void Spike_DoesNotBecomeATrend() => Assert.InRange(Town.Forecast(Town.Series(50, 52, 49, 51, 400)).Points[^1].Value, 50, 440);

    [Fact]
    public void Spike_Undone_LeavesTheAgesAsTheyWere()
    {
        var (plain, spiked) = (Town.Forecast(Town.Series(5e4, 5e4, 5e4, 5e4)), Town.Forecast(Town.Series(5e4, 5e4, 5e5, 5e4)));

        // The spike leaves the total's growth a little different. That counts as migrants, who are mostly aged 20 to 34.
        Assert.All(plain.Groups!.Take(18), (group, i) => Assert.Equal(
            1, (double)spiked.Groups![i].Points[^1].Value / group.Points[^1].Value, i is >= 4 and < 7 ? 0.04 : 0.02));
    }

    [Fact]
    public void Gap_IsItsYearsAndNotOneStep()
    {
        var town = new Town(50_000) { Migration = _ => 0.01 };
        List<Count> counts = [.. town.Inputs(), .. town.Live(6).Where(count => count.Year is 2001 or 2006)];
        var point = Town.Forecast(counts).Points[0];

        Assert.Equal(2007, point.Year);
        Assert.Equal(1, point.Value / town.Live(1)[0].Value, 0.005);
    }

    [Theory]
    [InlineData(1.4e9, 10)]
    [InlineData(3, 10)]
    [InlineData(800, 200)]
    public void Covariance_StaysSymmetricAndPositiveSemiDefinite(double size, int years) =>
        AssertSound(Town.Model.Advance(null, Town.Series([.. Enumerable.Repeat(size, years)]))!);

    [Fact]
    public void Covariance_WildTablesAndGaps_StaysSound() =>
        Gen.Select(Gen.Int[1, 40], Gen.Double[-1, 11], Gen.Int[0, 2], Gen.Int).Array[4].ForAll(6, steps =>
        {
            var (counts, year) = (new Town(1e4).Inputs(), Town.BaseYear);
            foreach (var (gap, logSize, kind, seed) in steps)
            {
                var (random, town) = (new Random(seed), new Town(Math.Pow(10, logSize)));
                year += gap;
                var fresh = kind == 0 ? [town.Total] : town.Table(kind == 1 ? 5 : 20);
                counts.AddRange(fresh.Select(count => count with { Year = year, Value = Math.Round(count.Value * random.Next(3)) }));
            }

            var state = Town.Model.Advance(null, counts)!;
            AssertSound(state);
            Assert.All(Town.Model.Forecast(state, 3)[0].Points, Intervals.AssertOrdered);
        });

    [Theory]
    [InlineData(MeasurementStatus.Break, false)]
    [InlineData(MeasurementStatus.Final, false)]
    [InlineData(MeasurementStatus.Break, true)]
    [InlineData(MeasurementStatus.Final, true)]
    public void NewBoundary_MovesTheLevelAndNotTheGrowth(MeasurementStatus status, bool asTable)
    {
        var town = new Town(90_000) { Migration = _ => 0.005 };
        List<Count> before = [.. town.Inputs(), .. town.Live(8)];
        var last = town.Live(1, now => asTable ? now.Table() : [now.Total]);
        var whole = Town.Forecast([.. before, .. last]).Points;
        var cut = Town.Forecast([.. before, .. last.Select(count => count with { Value = count.Value * 2 / 3, Status = status })]).Points;

        Assert.All(cut, (point, i) => Assert.Equal(2.0 / 3, (double)point.Value / whole[i].Value, 0.005));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void YearsSinglyAtOnceOrReversed_GiveTheSameBits(int ratesLateBy)
    {
        var town = new Town(20_000);
        List<Count> counts = [.. town.Table(), .. town.Rates().Select(rate => rate with { Year = rate.Year + ratesLateBy })];
        counts.AddRange(town.Live(10, now => now.Year == 2005 ? now.Inputs(1) : [now.Total]));
        var singly = counts.GroupBy(count => count.Year).OrderBy(year => year.Key).Aggregate((ModelState?)null, Town.Model.Advance);

        Assert.Equal(Town.Model.Advance(null, counts), singly);
        Assert.Equal(Town.Model.Advance(null, Enumerable.Reverse(counts)), singly);
    }

    [Fact]
    public void RevisionsRepeatsAndLateRates_EndAsIfRightFromTheStart()
    {
        var counts = Town.Series(5000, 5050, 5080, 5140);
        var region = new RegionRecord("town", "Town");
        region.Assign(Indicators.Population, ModelCatalog.Parse("cohort"), DateTime.UnixEpoch);
        List<Count>[] reports = [counts[..20], [.. counts[20..42], counts[^3] with { Value = 9 }, .. counts[^2..]], counts[42..], counts];
        foreach (var (day, report) in reports.Index())
        {
            report.ForEach(count => region.Record(count, new Report(Guid.Empty, DateTime.UnixEpoch.AddDays(day)), renews: false));
            region.Correct();
        }

        Assert.Equal(Town.Model.Advance(null, counts), Assert.Single(region.Series).State);
    }

    // With a unit diagonal, or a billion people would hide the rates' variances.
    private static void AssertSound(ModelState state)
    {
        var P = Matrix<double>.Build.DenseOfColumnMajor(state.Mean.Length, state.Mean.Length, Town.Model.Covariances(state));
        Assert.True(P.IsSymmetric());
        Assert.All(P.Diagonal(), variance => Assert.True(variance >= 0));
        var correlation = P.MapIndexed((i, j, p) => i == j ? 1 + 1e-6 : p == 0 ? 0 : p / Math.Sqrt(P[i, i] * P[j, j]));
        Assert.True(double.IsFinite(correlation.Cholesky().DeterminantLn));
    }
}
