using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Tests.Questions;

/// <summary>
/// Simulated countries of two provinces with ten districts each are forecast, and set against the years that the simulation goes on to.
/// Of outcomes from a calibrated forecast, a share p falls below its quantile p. For whole numbers that holds of the probability integral
/// transform, drawn at random between the chance of less and the chance of no more.
/// </summary>
public class CalibrationTests
{
    private const int Countries = 150, Origin = 2015, Horizon = 3;

    private static readonly double[] Probabilities = [0.05, 0.25, 0.5, 0.75, 0.95];
    private static readonly string[] HealthArea = ["p0", "p1", "p2", "p3", "q0", "q1", "q2"];

    /// <param name="own">The standard deviation of a district's yearly step, on the log scale.</param>
    /// <param name="common">That of the step that all districts share.</param>
    [Theory]
    [InlineData("tb-cases", 0.5, 0, 0)]
    [InlineData("tb-cases", 20, 0.05, 0.1)]
    [InlineData("tb-cases", 500, 0.15, 0)]
    [InlineData("population", 1e7, 0.01, 0)]
    [InlineData("population", 1e7, 0.007, 0.007)]
    public void QuantilesProbabilitiesAndTotals_AreCalibrated(string indicator, double level, double own, double common)
    {
        var random = new Random(1);
        List<double> districts = [], provinces = [], areas = [];
        var targets = new List<(double Chance, bool IsMet)>();
        for (var country = 0; country < Countries; country++)
        {
            var counts = Simulate(random, indicator, level, own, common);
            var forecasts = Forecast(counts);
            var area = Total(forecasts, HealthArea);
            foreach (var year in counts.Where(one => one.Year > Origin).GroupBy(one => one.Year))
            {
                districts.AddRange(year.Select(one => Transform(forecasts[one.Region], year.Key, one.Value!.Value)));
                provinces.AddRange(year.GroupBy(one => one.Region[..1])
                    .Select(all => Transform(forecasts[all.Key], year.Key, all.Sum(one => one.Value!.Value))));
                areas.Add(Transform(area, year.Key, year.Where(one => HealthArea.Contains(one.Region)).Sum(one => one.Value!.Value)));
                targets.AddRange(
                    year.Join(counts.Where(one => one.Year == Origin - 1), one => one.Region, one => one.Region, (now, before) => (
                    new Target(year.Key, before.Value, null, IsPer100k: false).ChanceIn(forecasts[now.Region]).Probability,
                    now.Value <= before.Value)));
            }
        }

        // A year's districts share their errors, so even those are only some hundreds of independent trials. Hence the tolerances.
        // Ten districts with half a case a year cannot show that their rates are constant, so there the intervals are rightly too wide.
        AssertUniform(districts, level < 1 ? 0.08 : 0.06);
        AssertUniform(provinces, 0.09);
        AssertUniform(areas, 0.09);
        Assert.All(targets.GroupBy(one => (int)(5 * one.Chance)).Where(bin => bin.Count() > 500), bin =>
            Assert.Equal(bin.Average(one => one.Chance), bin.Average(one => one.IsMet ? 1.0 : 0), 0.1));

        double Transform(PublishedDistribution forecast, int year, double count)
        {
            var distribution = forecast.In(year)!.Value.Distribution;
            return double.Lerp(distribution.ProbabilityAtMost(count - 1), distribution.ProbabilityAtMost(count), random.NextDouble());
        }

        static void AssertUniform(List<double> transforms, double tolerance) => Assert.Equal(
            Probabilities, Probabilities.Select(p => transforms.Average(one => one < p ? 1.0 : 0)), (a, b) => Math.Abs(a - b) <= tolerance);
    }

    [Fact]
    public void TotalOfAWholeFamily_IsItsParentsForecast_AndOfAllButOneUnderAnAssumption_IsAsSureAsThatOne()
    {
        var counts = Simulate(new Random(1), "population", 100_000, 0.01, 0.005);
        var sum = counts.Where(one => one.Year == Origin && one.Region[0] == 'p').Sum(one => one.Value);
        var forecasts = Forecast(counts, new Assumption("p", "population", Origin + 2, sum));
        string[] districts = [.. Enumerable.Range(0, 10).Select(i => $"p{i}")];

        var (whole, rest) = (Total(forecasts, [.. districts, "q"]), Total(forecasts, districts[1..]));

        Assert.Equal(forecasts["top"].Years, whole.Years);
        Assert.Equal(forecasts["top"].Forecast.Points.Select(point => point.Value), whole.Forecast.Points.Select(point => point.Value));
        Assert.InRange((double)rest.Forecast.Points[1].Width() / forecasts["p0"].Forecast.Points[1].Width(), 0.85, 1.15);
    }

    private static List<Measurement> Simulate(Random random, string indicator, double level, double own, double common)
    {
        var logs = Enumerable.Range(0, 20).Select(_ => Math.Log(level) + random.NextDouble() - 0.5).ToArray();

        // Places have trends of their own, which is what the model for people expects.
        var drifts = Array.ConvertAll(logs, _ => indicator == "population" ? Normal.Sample(random, 0, 0.01) : 0);
        var counts = new List<Measurement>();
        for (var year = Origin - 19; year <= Origin + Horizon; year++)
        {
            var shared = Normal.Sample(random, 0, common);
            for (var i = 0; i < logs.Length; i++)
            {
                var mean = Math.Exp(logs[i] += drifts[i] + shared + Normal.Sample(random, 0, own));
                counts.Add(new($"{"pq"[i / 10]}{i % 10}", indicator, year, indicator == "population" ? Math.Round(
                    mean) : Poisson.Sample(random, mean)));
            }
        }

        return counts;
    }

    private static Dictionary<string, PublishedDistribution> Forecast(List<Measurement> counts, params Assumption[] assumptions) =>
        new Sent { Horizon = Horizon }.Send(new Submission
        {
            Measurements = counts.FindAll(one => one.Year <= Origin),
            Regions =
                [.. counts.Select(one => one.Region).Distinct().Select(region => new RegionDescription(region) { Parent = region[..1] })],
            Assumptions = assumptions,
        }).Under("top", "p", "q").Distributions();

    private static PublishedDistribution Total(Dictionary<string, PublishedDistribution> forecasts, string[] regions)
    {
        var families = forecasts.Where(one => one.Value.Forecast.Parent is not null).GroupBy(one => one.Value.Forecast.Parent!)
            .ToDictionary(parts => Key(parts.Key), parts =>
                new ChosenTotal.Family(forecasts[parts.Key], parts.ToDictionary(one => Key(one.Key), one => one.Value)));
        var links = forecasts.Values.Select(
            one => new RegionLink(Key(one.Forecast.Region), one.Forecast.Parent is { } parent ? Key(parent) : null));
        return new ChosenTotal([.. regions.Select(region => forecasts[region])], links, families).Forecast(correlation: 0);

        static string Key(string region) => RegionKey.Of(region);
    }
}
