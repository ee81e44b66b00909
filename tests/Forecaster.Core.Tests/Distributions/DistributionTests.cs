using CsCheck;
using Forecaster.Contracts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Tests.Demography;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Tests.Distributions;

public class DistributionTests
{
    private static readonly double[] Probabilities = [0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995];

    [Theory]
    [InlineData(4, 0.06)]
    [InlineData(10, 0.01)]
    [InlineData(1000, 0.001)]
    public void QuantilesBetweenAndBeyondTheIntervals_AreThoseOfStudentsT(double freedom, double tolerance)
    {
        var distribution = IntervalShape.Student(freedom).OnLogScale(Math.Log(1e9), 0.01);

        Assert.All(Probabilities, p =>
        {
            var expected = StudentT.InvCDF(0, 1, freedom, p);
            Assert.Equal(expected, Math.Log((1 + distribution.Quantile(p)) / 1e9) / 0.01, 1e-4 + (tolerance * Math.Abs(expected)));
        });
    }

    // The exact mixture is summed over a fine grid of rates.
    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.3, 0)]
    [InlineData(3, 0)]
    [InlineData(40, 0)]
    [InlineData(0.3, 0.7)]
    [InlineData(3, 0.3)]
    [InlineData(3, 1)]
    [InlineData(40, 0.3)]
    public void PoissonCounts_HaveNearlyTheirExactProbabilities(double rate, double scale)
    {
        var rates = Enumerable.Range(0, 2000).Select(i => rate * Math.Exp(scale * Normal.InvCDF(0, 1, (i + 0.5) / 2000))).ToList();

        var distribution = PoissonNoise.Of(rate, scale, IntervalShape.Gaussian);

        Assert.All(Enumerable.Range(0, 80), count =>
            Assert.Equal(rates.Average(one => Poisson.CDF(one, count)), distribution.ProbabilityAtMost(count), 0.05));
    }

    [Fact]
    public void PoissonCount_MovedToAnotherRate_IsThatRatesPoissonCount() => Assert.All(
        new[] { (0.3, 30.0), (300.0, 3.0), (5.0, 0.0) },
        move => Assert.Equal(
            PoissonNoise.Of(move.Item2).ToPoint(2021), PoissonNoise.Moved(PoissonNoise.Of(move.Item1), move.Item1, move.Item2)
                .ToPoint(2021)));

    [Fact]
    public void AnyFiveNumbers_ComeBack_AndTheirQuantilesAndProbabilitiesAgree() => Gen.Int.ForAll(300, seed =>
    {
        var random = new Random(seed);
        var five = Enumerable.Range(0, 5).Select(_ => (long)(Math.Pow(10, seed % 6) * Math.Pow(random.NextDouble(), 2))).Order().ToList();
        var point = new ForecastPoint(2021, five[2], five[1], five[3], five[0], five[4]);

        var distribution = DistributionBytes.Read(DistributionBytes.Of([Distribution.FromPoint(point)]), 1)[0];

        Assert.Equal(point, distribution.ToPoint(2021));
        Assert.Equal(five, new[] { 0.025, 0.1, 0.5, 0.9, 0.975 }.Select(distribution.Quantile));
        Assert.All(Probabilities, p =>
        {
            Assert.InRange(distribution.ProbabilityAtMost(distribution.Quantile(p)), p - 1e-6, 1);
            Assert.InRange(distribution.ProbabilityAtMost(distribution.Quantile(p) - 1), 0, p + 1e-6);
        });
    });
}
