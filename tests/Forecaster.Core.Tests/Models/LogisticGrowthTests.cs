using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Logistic;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Forecaster.Core.Tests.Models;

public class LogisticGrowthTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ClosedForm_SolvesTheDifferentialEquation(int theta)
    {
        var solved = RungeKutta.FourthOrder(1000, 0, 40, 4001, (_, N) => 0.08 * N * (1 - Math.Pow(N / 9000, theta)))[^1];

        Assert.Equal(solved, new LogisticCurve(theta).ClosedForm(1000, 0.08, 9000, 40), 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void StepDerivative_MatchesFiniteDifferences(int theta)
    {
        var curve = new LogisticCurve(theta);

        Assert.Equal((curve.Step(5001, 0.08, 9000) - curve.Step(4999, 0.08, 9000)) / 2, curve.StepDerivative(5000, 0.08, 9000), 1e-8);
    }

    [Theory]
    [InlineData(1, 0.03, 12)]
    [InlineData(2, 0.03, 10.5)]
    [InlineData(2, -0.2, 11)]
    [InlineData(1, 0.03, 9)]
    [InlineData(2, -0.1, 9.5)]
    public void Jacobian_BelowAndAboveCapacity_MatchesFiniteDifferences(int theta, double rate, double logCapacity)
    {
        var curve = new LogisticCurve(theta);
        var x = Vector<double>.Build.Dense([10, rate, logCapacity]);

        var numerical = Matrix<double>.Build.DenseOfColumnVectors((1e-6 * Matrix<double>.Build.DenseIdentity(3)).EnumerateColumns()
            .Select(step => (LogisticStep.From(x + step, curve).Next - LogisticStep.From(x - step, curve).Next) / 2e-6));

        Assert.Equal(0, (numerical - LogisticStep.From(x, curve).Jacobian).InfinityNorm(), 1e-7);
    }

    [Theory]
    [InlineData("logistic-linear", "rate=0.1 capacity=2000000", 1_050_000)]
    [InlineData("logistic-parabolic", "rate=0.1 capacity=2000000", 1_075_000)]
    [InlineData("logistic-parabolic", "rate=0.1 area=200", 1_075_000)]
    public void GivenParameters_AreUsed(string model, string settings, long expected) =>
        Assert.Equal(expected, Forecast(model, settings, [1_000_000], horizon: 1)[0].Value);

    [Theory]
    [InlineData("logistic-linear", 1)]
    [InlineData("logistic-parabolic", 2)]
    public void GivenNothing_LearnsThatGrowthLevelsOff(string model, int theta)
    {
        var truth = Enumerable.Range(0, 70).Select(t => Math.Round(new LogisticCurve(theta).ClosedForm(1e5, 0.05, 5e5, t))).ToArray();

        var point = Forecast(model, "", truth[..50], horizon: 20)[^1];

        var keepsGrowing = truth[49] * Math.Pow(truth[49] / truth[48], 20);
        Assert.InRange(truth[69], point.Lower95, point.Upper95);
        Assert.True(Math.Abs(point.Value - truth[69]) < Math.Abs(keepsGrowing - truth[69]));
    }

    [Theory]
    [InlineData(300, 0.04)]
    [InlineData(50_000_000, 0.002)]
    public void GivenNothing_IntervalsHoldForAVillageAndACountry(double size, double noise)
    {
        var random = new Random(7);
        var covered = Enumerable.Range(0, 300).Count(_ =>
        {
            var level = size;
            double[] counts = [.. Enumerable.Range(0, 26).Select(_ => level *= Math.Exp(0.005 + Normal.Sample(random, 0, noise)))];
            var point = Forecast("logistic-linear", "", counts[..^1], horizon: 1)[0];
            return counts[^1] >= point.Lower80 && counts[^1] <= point.Upper80;
        });

        Assert.InRange(covered / 300.0, 0.72, 0.94);
    }

    [Fact]
    public void StandardError_WeakensACount()
    {
        var model = ModelCatalog.Parse("logistic-linear").For("population");
        var before = model.Advance(null, Enumerable.Range(2000, 10).Select(year => new Count("population", year, 100_000)));

        var (firm, vague) = (After(standardError: 0), After(standardError: 20_000));

        Assert.InRange(firm, 100_900, 101_500);
        Assert.InRange(vague, 100_000, 100_050);

        long After(double standardError)
        {
            var state = model.Advance(before, [new("population", 2010, 101_000) { StandardError = standardError }]);
            return model.Forecast(state!, 1)[0].Points[0].Value;
        }
    }

    [Theory]
    [InlineData("capacity=5 area=5", "not both")]
    [InlineData("rate=3", "rate must be -0.5 to 0.5")]
    [InlineData("rate=NaN", "rate must be")]
    [InlineData("rte=0.1", "no parameter 'rte'; the parameters are rate")]
    [InlineData("rate=0.1 RATE=0.2", "set twice")]
    public void BadParameters_AreRefusedByName(string settings, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => ModelCatalog.Parse("logistic-linear", settings)).Message);

    private static IReadOnlyList<ForecastPoint> Forecast(string name, string settings, double[] counts, int horizon)
    {
        var model = ModelCatalog.Parse(name, settings).For("population");
        var state = model.Advance(null, counts.Select((value, t) => new Count("population", 1950 + t, value)));
        return model.Forecast(state!, horizon)[0].Points;
    }
}
