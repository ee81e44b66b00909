using Forecaster.Contracts;
using Forecaster.Files;

namespace Forecaster.Tests;

internal static class Samples
{
    public static string JemberFile { get; } = Repository.Sample("jember.csv");

    /// <summary>Jember's 28 counts, 1990 to 2017.</summary>
    public static Submission Jember => Read(JemberFile);

    public static Submission Read(string path) => Parts(path).Single();

    /// <summary>The counts of a file of any size.</summary>
    public static List<Measurement> Counts(string path) => [.. Parts(path).SelectMany(part => part.Measurements)];

    /// <summary>Many regions, with one count each.</summary>
    public static Submission Regions(int count) =>
        new() { Measurements = [.. Enumerable.Range(0, count).Select(i => new Measurement($"{i}", "population", 2020, i))] };

    public static Submission Population(string region, int year, double value) =>
        new() { Measurements = [new(region, "population", year, value)] };

    private static IEnumerable<Submission> Parts(string path) =>
        new CountFile(path, new ReadOptions(DateTime.UtcNow.Year + 1)).Submissions();
}
