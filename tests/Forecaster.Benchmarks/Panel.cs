using Forecaster.Contracts;
using MathNet.Numerics.Distributions;

namespace Forecaster.Benchmarks;

/// <summary>Simulated populations, from hamlets to provinces, whose growth wanders. The same on every run.</summary>
internal static class Panel
{
    public const int LastYear = 2024;

    /// <summary>Region by region, in the order of their codes.</summary>
    public static IEnumerable<Measurement> Counts(int series, int years)
    {
        var random = new Random(1);
        for (var number = 0; number < series; number++)
        {
            var region = FormattableString.Invariant($"{number:D7}");
            var level = Math.Pow(10, 2 + (4 * random.NextDouble()));
            var growth = Normal.Sample(random, 0.005, 0.01);
            for (var year = LastYear - years + 1; year <= LastYear; year++)
            {
                growth = (0.95 * growth) + Normal.Sample(random, 0, 0.002);
                level *= Math.Exp(growth + Normal.Sample(random, 0, 0.002));
                yield return new Measurement(region, "population", year, Math.Round(level));
            }
        }
    }

    /// <summary>Poisson counts. Their rates start from 0.3 to 30 and wander down, partly in step within each hundred.</summary>
    public static IEnumerable<Measurement> Cases(int series, int years)
    {
        var (random, shared) = (new Random(1), new double[years]);
        for (var number = 0; number < series; number++)
        {
            if (number % 100 == 0)
            {
                Normal.Samples(random, shared, -0.02, 0.1);
            }

            var (region, rate) = (FormattableString.Invariant($"{number:D7}"), 0.3 * Math.Pow(100, random.NextDouble()));
            for (var i = 0; i < years; i++)
            {
                rate *= Math.Exp(shared[i] + Normal.Sample(random, 0, 0.1));
                yield return new Measurement(region, "tb-cases", LastYear - years + 1 + i, Poisson.Sample(random, rate));
            }
        }
    }

    /// <summary>A parent for each hundred regions.</summary>
    public static string Hundred(string region) => $"p{region[..^2]}";

    /// <returns>The path of the tidy file.</returns>
    public static string Write(string path, IEnumerable<Measurement> counts, Func<string, string>? parentOf = null)
    {
        var lines = counts.Select(count => FormattableString.Invariant(
            $"{count.Region},{count.Indicator},{count.Year},{count.Value}{(parentOf is null ? "" : $",{parentOf(count.Region)}")}"));
        File.WriteAllLines(path, lines.Prepend($"region,indicator,year,value{(parentOf is null ? "" : ",parent")}"));
        return path;
    }
}
