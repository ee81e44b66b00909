using Forecaster.Contracts;
using MathNet.Numerics.Distributions;

namespace Forecaster.Tests;

/// <summary>Made-up districts <c>d0</c>, <c>d1</c> and so on, counted from 2001 to 2020.</summary>
internal static class Districts
{
    public const string Cases = "tb-cases";

    /// <summary>Poisson counts around levels that all change at one rate.</summary>
    /// <param name="level">In 2020, for the middle district.</param>
    /// <param name="noise">The deviation of each district's own yearly step, on the log scale.</param>
    public static List<Measurement> Counts(
        Random random, int districts, string indicator = Cases, double level = 12, double growth = -0.08, double noise = 0)
    {
        var counts = new List<Measurement>();
        for (var i = 0; i < districts; i++)
        {
            var log = Math.Log(level) + random.NextDouble() - 0.5 - (20 * growth);
            for (var year = 2001; year <= 2020; year++)
            {
                log += growth + Normal.Sample(random, 0, noise);
                counts.Add(new Measurement($"d{i}", indicator, year, Poisson.Sample(random, Math.Exp(log))));
            }
        }

        return counts;
    }

    /// <summary>The counts, with one parent for all their regions.</summary>
    public static Submission Under(string parent, IReadOnlyList<Measurement> counts) => new()
    {
        Measurements = counts,
        Regions = [.. counts.Select(one => one.Region).Distinct().Select(region => new RegionDescription(region) { Parent = parent })],
    };
}
