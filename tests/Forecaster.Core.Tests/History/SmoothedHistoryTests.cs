using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.History;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.History;

public class SmoothedHistoryTests
{
    // The levels are jointly Gaussian, so conditioning on all the counts at once must give what the two passes give.
    [Fact]
    public void Smoother_AgreesWithConditioningTheJointDistribution()
    {
        var noise = new TrendNoise(Count: 0.002, Level: 0.001, Slope: 0.0003, InitialSlope: 0.01);
        var totals = People((0, 1000), (1, 1060), (4, 1150), (5, 1130), (9, 1400));
        var prior = Matrix<double>.Build.Dense(10, 10, (s, t) =>
            100 + (s * t * noise.InitialSlope) + (Math.Min(s, t) * noise.Level)
            + Enumerable.Range(1, Math.Min(s, t)).Sum(k => (s - k) * (t - k) * noise.Slope));
        var H = Matrix<double>.Build.Dense(totals.Count, 10, (i, t) => totals[i].Year - 2000 == t ? 1 : 0);
        var gain = prior * H.Transpose() * ((H * prior * H.Transpose()) + (noise.Count * Matrix<double>.Build.DenseIdentity(5))).Inverse();
        var mean = Math.Log(1001) + (gain * Vector<double>.Build.DenseOfEnumerable(totals.Select(one => Math.Log((1 + one.Value) / 1001))));
        var covariance = prior - (gain * H * prior);

        var levels = TrendSmoother.Smooth(totals, noise).Levels;

        Assert.All(Enumerable.Range(0, 10), t =>
        {
            Assert.Equal(mean[t], levels[t].Mean, 1e-7);
            Assert.Equal(covariance[t, t], levels[t].Variance, 1e-7);
        });
    }

    [Fact]
    public void BetweenCensuses_FollowsTheGrowth_AndIsLeastSureInTheMiddle()
    {
        var estimates = SmoothedHistory.Of(People((0, 1_000_000), (10, 1_210_000), (20, 1_464_100)));

        Assert.Equal(Enumerable.Range(2000, 21), estimates.Select(point => point.Year));
        Assert.Equal(new ForecastPoint(2010, 1_210_000, 1_210_000, 1_210_000, 1_210_000, 1_210_000), estimates[10]);
        Assert.Equal(1_100_000, estimates[5].Value, 3_000.0);
        Assert.InRange(estimates.Take(11).MaxBy(point => point.Upper95 - point.Lower95)!.Year, 2004, 2006);
    }

    [Fact]
    public void Break_IsNotSpreadOverTheYearsBeforeIt()
    {
        var totals = People((0, 1000), (1, 1000), (2, 1000), (6, 5000));
        totals[^1] = totals[^1] with { Status = MeasurementStatus.Break };

        Assert.Equal(1000, SmoothedHistory.Of(totals)[5].Value, 5.0);
    }

    private static List<Count> People(params (int Year, double Value)[] counts) =>
        [.. counts.Select(count => new Count(Indicators.Population, 2000 + count.Year, count.Value))];
}
