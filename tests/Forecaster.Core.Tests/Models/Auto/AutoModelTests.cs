using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using MathNet.Numerics.Distributions;
using static Forecaster.Core.Tests.Models.Auto.TestSeries;

namespace Forecaster.Core.Tests.Models.Auto;

public class AutoModelTests
{
    [Fact]
    public void Catalogue_AutoIsTheDefault() => Assert.Equal("auto", ModelCatalog.Default.Kind.Name);

    [Theory]
    [InlineData(People)]
    [InlineData(Cases)]
    public void SteadyGrowth_CarriesOnAndFades(string indicator)
    {
        var counts = Growing(indicator, 30);
        var values = Auto(indicator).PointsFrom(counts, 100).Select(point => (double)point.Value).ToList();

        Assert.InRange(values[0] / counts[^1].Value, 1.016, 1.021);
        Assert.InRange(values[20] / values[19], 1.005, 1.018);
        Assert.InRange(values[99] / values[98], 0.995, 1.008);
    }

    [Theory]
    [InlineData(People, 0.995)]
    [InlineData(People, 0.5)]
    [InlineData(Cases, 3)]
    public void DeclaredBreak_MovesOnlyTheLevel(string indicator, double factor)
    {
        var counts = Growing(indicator, 20);
        var unbroken = Auto(indicator).PointsFrom(counts);
        counts[^1] = counts[^1] with { Value = counts[^1].Value * factor, Status = MeasurementStatus.Break };

        Assert.All(Auto(indicator).PointsFrom(counts).Zip(unbroken), pair =>
        {
            Assert.Equal(1, pair.First.Value / factor / pair.Second.Value, 0.01);
            Assert.InRange(pair.First.Width() / factor / pair.Second.Width(), 0.9, 1.6);
        });
    }

    [Theory]
    [InlineData(People)]
    [InlineData(Cases)]
    public void LargerStandardError_MovesTheForecastLess(string indicator)
    {
        var counts = Growing(indicator, 20, rate: 0);
        var withoutIt = Auto(indicator).PointsFrom(counts[..^1])[1];
        var (exact, vague, useless) = (Next(0), Next(0.02), Next(10));

        Assert.True(exact.Value > vague.Value && vague.Value > useless.Value);

        // It is as if the year were missing.
        Assert.Equal(1, (double)useless.Value / withoutIt.Value, 0.001);
        Assert.Equal(1, (double)useless.Width() / withoutIt.Width(), 0.02);

        ForecastPoint Next(double relativeError) => Auto(indicator).PointsFrom(
            [.. counts[..^1], counts[^1] with { Value = 1.01 * counts[^1].Value, StandardError = relativeError * counts[^1].Value }])[0];
    }

    [Fact]
    public void FirstCountWithAStandardError_IsInsideTheInterval()
    {
        var point = Auto(People).PointsFrom([new Count(People, 2020, 100_000) { StandardError = 10_000 }])[0];

        Assert.True(point.Lower95 < 83_000 && point.Upper95 > 119_000);
    }

    [Fact]
    public void PastOutbreak_LeavesTheUsualLevel() => Assert.All(
        Auto(Cases).PointsFrom(Yearly(Cases, 50, 58, 44, 51, 47, 55, 900, 60, 49)), point => Assert.InRange(point.Value, 40, 70));

    [Fact]
    public void MistypedCount_LeavesTheGrowth()
    {
        var counts = Growing(People, 20);
        var right = Auto(People).PointsFrom(counts)[4].Value;
        counts[17] = counts[17] with { Value = 10 * counts[17].Value };

        Assert.Equal(1, (double)Auto(People).PointsFrom(counts)[4].Value / right, 0.01);
    }

    [Fact]
    public void MoreCountsThanPeople_HaveNoCeiling() =>
        Assert.InRange(Auto("visits").PointsFrom([.. Yearly("visits", 900, 910, 905), .. Yearly(People, 300)])[0].Value, 850, 950);

    [Fact]
    public void OnlyOneSex_HasNoTotal()
    {
        var state = Auto(People).StateOf(new Count(People, 2020, 500) { Sex = Sex.Female });

        Assert.Contains("no total", Assert.Throws<InputException>(() => Auto(People).Forecast(state, 5)).Message);
    }

    [Theory]
    [InlineData(People)]
    [InlineData(Cases)]
    public void LongerHorizon_KeepsTheEarlierYears(string indicator)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var counts = Rough(indicator, seed);

            Assert.Equal(Auto(indicator).PointsFrom(counts, 3), Auto(indicator).PointsFrom(counts, 100).Take(3));
        }
    }

    [Theory]
    [InlineData(People, 0.01)]
    [InlineData(Cases, 0.03)]
    [InlineData(Cases, 0.3)]
    public void SimulatedRandomWalks_IntervalsHold(string indicator, double deviation)
    {
        var random = new Random(1);
        var score = new ModelScore(indicator, "auto");
        for (var series = 0; series < 200; series++)
        {
            var level = 12.0;
            var counts = Yearly(indicator, Enumerable.Range(0, 30).Select(_ => Math.Exp(level += Normal.Sample(random, 0, deviation))));
            Backtest.ScoreModel(new RollingOrigins(5) { MinCounts = 8 }.Folds(counts, indicator), Auto(indicator), score);
        }

        Assert.InRange(score.Overall.Cover80 ?? 0, 70, 92);
        Assert.InRange(score.Overall.Cover95 ?? 0, 91, 99.9);
    }

    private static Model Auto(string indicator) => ModelCatalog.Default.For(indicator);
}
