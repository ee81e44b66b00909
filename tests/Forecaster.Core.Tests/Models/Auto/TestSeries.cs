using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Tests.Models.Auto;

/// <summary>Series for the models that suit any indicator.</summary>
internal static class TestSeries
{
    public const string People = Indicators.Population;
    public const string Cases = "measles-cases";
    public const int FirstYear = 1800;

    public static Count[] Yearly(string indicator, params IEnumerable<double> values) =>
        [.. values.Select((value, i) => new Count(indicator, FirstYear + i, value))];

    public static Count[] Growing(string indicator, int years, double rate = 0.02) =>
        Yearly(indicator, Enumerable.Range(0, years).Select(year => Math.Round(300_000 * Math.Pow(1 + rate, year))));

    /// <summary>A simulated series of any size and noise, with gaps, jumps, breaks, zeros and standard errors.</summary>
    public static Count[] Rough(string indicator, int seed)
    {
        var random = new Random(seed);
        var (level, growth) = (20 * random.NextDouble(), Normal.Sample(random, 0, 0.03));
        var noise = Math.Pow(10, -4 * random.NextDouble());
        var (counts, year) = (new Count[random.Next(1, 60)], FirstYear);
        for (var i = 0; i < counts.Length; i++)
        {
            year += Chance(0.1) ? random.Next(2, 12) : 1;
            level += growth + Normal.Sample(random, 0, Chance(0.05) ? 2 : noise);
            var value = Chance(0.02) ? 0 : Math.Min(Math.Floor(Math.Exp(level)), Limits.Value);
            counts[i] = new Count(indicator, year, value)
            {
                Status = Chance(0.05) ? MeasurementStatus.Break : MeasurementStatus.Final,
                StandardError = Chance(0.1) ? value * random.NextDouble() : 0,
            };
        }

        return counts;

        bool Chance(double probability) => random.NextDouble() < probability;
    }

    public static ModelState StateOf(this Model model, params IEnumerable<Count> counts) =>
        Assert.IsType<ModelState>(model.Advance(null, counts));

    /// <summary>The forecast, checked to be in order and not below zero.</summary>
    public static IReadOnlyList<ForecastPoint> PointsFrom(this Model model, IEnumerable<Count> counts, int horizon = 5)
    {
        var points = Assert.Single(model.Forecast(model.StateOf(counts), horizon)).Points;
        Assert.Equal(horizon, points.Count);
        Assert.All(points, Intervals.AssertOrdered);
        return points;
    }
}
