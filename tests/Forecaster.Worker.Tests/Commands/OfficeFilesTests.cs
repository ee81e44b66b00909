using System.Globalization;
using Forecaster.Files.Cells;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>Tables as their offices publish them, against values looked up in them by other means.</summary>
public class OfficeFilesTests
{
    [Theory]
    [InlineData("bps-jakarta-2020.csv")]
    [InlineData("bps-provinces-2019-2021.xlsx")]
    [InlineData("databank-indonesia-districts.csv", "--indicator", "population")]
    [InlineData("eurostat-sdmx-tps00001.csv", "--indicator", "population")]
    [InlineData("eurostat-tps00001.tsv", "--indicator", "population")]
    [InlineData("genesis-12411-0010-states.csv")]
    [InlineData("jsonstat2-eurostat-nuts3.json")]
    [InlineData("pxweb-greenland-localities.csv")]
    [InlineData("who-gho-diphtheria.csv", "--indicator", "diphtheria-cases")]
    [InlineData("worldbank-wide-2020.csv")]
    [InlineData("worldbank-wide-older.csv")]
    public Task Read_AsPublished(string file, params string[] options) => AssertExpectedValues(file, options);

    [Theory]
    [InlineData("bps-provinces-2023.csv")]
    [InlineData("databank-indonesia-districts.csv")]
    [InlineData("pcaxis-ireland-cna12.px")]
    [InlineData("pxweb-scb-counties.csv")]
    [InlineData("uscensus-co-est2020.csv")]
    public async Task Read_WithTheFirstSuggestion(string file)
    {
        var refusal = await CommandRun.RefusalOf("read", SharedData.File($"files/{file}"));
        await AssertExpectedValues(file, [.. Suggestions.First(refusal).Select(word => word == "YEAR" ? "2023" : word)]);
    }

    [Fact]
    public async Task Run_NewerEditionRevisesTheOlder()
    {
        using var folder = new TempFolder();
        var (older, newer) = (SharedData.File("files/worldbank-wide-older.csv"), SharedData.File("files/worldbank-wide-2020.csv"));
        async Task<Dictionary<string, double>> Counts(string file) => (await CommandRun.JsonOf("read", file)).EnumerateArray()
            .ToDictionary(row => $"{row.GetProperty("region")} {row.GetProperty("year")}", row => row.GetProperty("value").GetDouble());

        var (before, after) = (await Counts(older), await Counts(newer));
        await CommandRun.OutputOf("run", older, "--data", folder.Path);
        var run = await CommandRun.Of("run", newer, "--data", folder.Path, "--format", "csv");

        // A few counts are only in the older edition, and stay.
        var final = after.UnionBy(before, count => count.Key).Select(count => FormattableString.Invariant($"{count.Key} {count.Value}"));
        var file = folder.Write("final", $"region year population\n{string.Join('\n', final)}");
        Assert.Contains($" {after.Count(count => before.GetValueOrDefault(count.Key, count.Value) != count.Value)} revised", run.Error);
        Assert.Equal(Numbers(await CommandRun.OutputOf("forecast", file, "--format", "csv")), Numbers(run.Output));

        static IEnumerable<string> Numbers(string csv) => csv.Split('\n').Select(line => string.Join(',', line.Split(',').Take(10)));
    }

    private static async Task AssertExpectedValues(string file, string[] options)
    {
        var rows = (await CommandRun.JsonOf(["read", SharedData.File($"files/{file}"), .. options])).EnumerateArray().ToList();
        var expected = CellFile.Open(FileBytes.Of(SharedData.File("files/expected.csv")), new(2027))[0].Rows
            .Select(row => row.Texts().ToList())
            .Where(row => row[0] == file).ToList();
        Assert.NotEmpty(expected);
        foreach (var (region, year, value) in expected.Select(row => (row[1], row[2], row[3])))
        {
            var found = Assert.Single(rows, row => row.GetProperty("year").GetRawText() == year
                && (row.GetProperty("region").GetString() == region
                    || (row.TryGetProperty("name", out var name) && name.GetString() == region)));
            Assert.Equal(double.Parse(value, CultureInfo.InvariantCulture), found.GetProperty("value").GetDouble());
        }
    }
}
