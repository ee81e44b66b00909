using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Submissions;

namespace Forecaster.Files.Tests;

/// <summary>A series' later lines take a short way through the reader and the checker. It must lead to the same place.</summary>
public sealed class FollowingLineTests : IDisposable
{
    private static readonly string[] OddValues = ["", "..", "12 p", "1.5", " 7", "\"8\"", "-1", "x1", "0", "9999999999999", "5,6"];
    private static readonly string[] OddYears = ["2001", "2019p", "2099", "1200", " 2010", ""];
    private static readonly string[] OddLines = ["\n", "Source: an office\n", "region,indicator,year,value,status,standardError\n"];

    private readonly TempFolder folder = new();

    [Fact]
    public void AnyTidyFile_IsReadAsItIsLineByLine()
    {
        var read = 0;
        foreach (var random in Enumerable.Range(0, 400).Select(seed => new Random(seed)))
        {
            var path = folder.Write("counts.csv", AnyFile(random));
            var options = new ReadOptions(LastYear: 2027) { SkipUnreadable = random.Next(2) == 0, Scale = random.Next(9) == 0 ? 10 : null };

            // A choice of rows closes the short way, and so does a plain list.
            var expected = Outcome(path, options with { Rows = [(1, int.MaxValue)] }, measurements => [.. measurements]);

            Assert.Equal(expected, Outcome(path, options, measurements => measurements));
            read += expected.StartsWith('[') ? 1 : 0;
        }

        Assert.InRange(read, 100, 380);
    }

    [Fact]
    public void AFilePastOneSubmission_IsSplitWhereItIsLineByLine()
    {
        var lines = Enumerable.Range(0, 1700).SelectMany(_ => Enumerable.Range(1991, 30), (region, year) => $"r{region},births,{year},7");
        var path = folder.Write("long.csv", $"region,indicator,year,value\n{string.Join('\n', lines)}");
        var options = new ReadOptions(LastYear: 2027);

        var parts = new CountFile(path, options).Submissions().ToList();

        Assert.Equal([Limits.SubmissionEntries, 1000], parts.Select(part => part.Measurements.Count));
        Assert.Equal(
            new CountFile(path, options with { Rows = [(1, int.MaxValue)] }).Submissions().SelectMany(part => part.Measurements),
            parts.SelectMany(part => part.Measurements));
    }

    public void Dispose() => folder.Dispose();

    private static string Outcome(string path, ReadOptions options, Func<IReadOnlyList<Measurement>, IReadOnlyList<Measurement>> list)
    {
        try
        {
            var file = new CountFile(path, options);
            var parts = file.Submissions()
                .Select(part => SubmissionChecker.Check(part with { Measurements = list(part.Measurements) }, 2008));
            var taken = parts.Select(part => new { part.Rejected, Counts = part.Regions.Select(one => $"{one.Key} {Text(one.Counts)}") });
            return JsonSerializer.Serialize<object[]>([taken.ToList(), file.Summary()]);
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    private static string Text(List<Count> counts) =>
        string.Concat(counts.Select(one => (one.Indicator, one.Year, one.Value, one.StandardError, one.Status)));

    private static string AnyFile(Random random)
    {
        var text = OddLines[^1];
        for (var series = 0; series < 5; series++)
        {
            var labels = $"{Any("a", "b", "c", "d", "007", "\"e, f\"", "g", "h", "i")},{Any("population", "births", "deaths")}";
            var rest = Rarely(",", "provisional,", "break,", "withdrawn,", ",3");
            for (var year = 2000; year < 2011; year++)
            {
                text += $"{labels},{Rarely($"{year}", OddYears)},{Rarely($"{year % 7}00", OddValues)},";
                text += $"{Rarely(rest, "estimated,", ",", ",2")}\n{Rarely("", OddLines)}";
            }
        }

        return text;

        string Any(params string[] choices) => choices[random.Next(choices.Length)];

        string Rarely(string usual, params string[] odd) => random.Next(40) == 0 ? Any(odd) : usual;
    }
}
