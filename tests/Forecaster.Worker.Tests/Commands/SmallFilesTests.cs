using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using Forecaster.Contracts;
using nietras.SeparatedValues;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>Made-up tables of the kinds that offices publish. An empty value in the list means that no such total may be read.</summary>
public class SmallFilesTests
{
    [Fact]
    public async Task EveryRowOfTheList_Holds()
    {
        var faults = new List<string>();
        foreach (var cells in File.ReadLines(SharedData.File("small-files/expected.csv")).Skip(1).Select(line => line.Split(',')))
        {
            var options = cells[1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var run = await CommandRun.Of(["read", SharedData.File($"small-files/{cells[0]}"), .. options, "--format", "json"]);
            var totals = run.ExitCode != 0 ? [] : JsonElement.Parse(run.Output).EnumerateArray()
                .Where(row => $"{row.GetProperty("region")}" == cells[2] && $"{row.GetProperty("year")}" == cells[3])
                .Where(row => !row.TryGetProperty("sex", out _) && !row.TryGetProperty("age", out _))
                .Select(row => row.GetProperty("value").GetDouble().ToString(CultureInfo.InvariantCulture));
            faults.AddRange(string.Join(' ', totals) == cells[4] && run.ExitCode != 1 ? [] : [$"{string.Join(',', cells)}: {run.Error}"]);
        }

        Assert.True(faults is [], string.Join('\n', faults));
    }

    // A row of this list may give a group's count, or the sum of groups that have no total. One with no value forbids any whole count.
    [Fact]
    public async Task EveryRowOfTheSecondList_Holds()
    {
        var faults = new List<string>();
        using var list = Sep.Reader(options => options with { Unescape = true }).FromFile(SharedData.File("more-small-files/expected.csv"));
        foreach (var cells in list.Enumerate(row => row[..5].ToStringsArray()).ToList())
        {
            var options = CommandLineParser.SplitCommandLine(cells[1]);
            var run = await CommandRun.Of(["read", SharedData.File($"more-small-files/{cells[0]}"), .. options, "--format", "json"]);
            var isTotal = (run.ExitCode != 0 ? [] : JsonElement.Parse(run.Output).EnumerateArray().ToList())
                .Where(row => row.Text("region") == cells[2] && row.Text("year") == cells[3])
                .ToLookup(row => row.Text("sex") + row.Text("age") == "", row => row.GetProperty("value").GetDouble());
            var holds = cells[4] == ""
                ? !isTotal[true].Any()
                : isTotal.SelectMany(same => same).Append(isTotal[false].Sum())
                    .Contains(double.Parse(cells[4], CultureInfo.InvariantCulture));
            faults.AddRange(holds && run.ExitCode != 1 ? [] : [$"{string.Join(',', cells)}: {run.Error}"]);
        }

        Assert.True(faults is [], string.Join('\n', faults));
    }

    [Fact]
    public async Task ACountryAmongItsProvinces_HoweverItWasSent_IsLeftOutOfTheSum()
    {
        using var county = await County.OpenAsync();
        var before = await county.ForecastsAsync();
        var whole =
            County.Counts.GroupBy(one => one.Year, (year, all) => new Measurement("all", County.People, year, all.Sum(one => one.Value)));

        await county.SendAsync(new Submission { Measurements = [.. whole], Regions = [new("all") { Parent = County.Name }] });

        var after = (await county.ForecastsAsync())[County.Name];
        after.AssertNear(before[County.Name].Values[0], share: 0.001);
        Assert.Equal("boundary", after.Warnings);
    }

    [Theory]
    [InlineData("sdmx-csv", "f.csv")]
    [InlineData("csv", "f.csv")]
    [InlineData("parquet", "f.parquet")]
    public async Task AnExport_IsNotReadBackAsCounts(string format, string name)
    {
        using var county = await County.OpenAsync();
        using var folder = new TempFolder();
        Assert.Equal(0, (await county.TryAsync("export", "--format", format, "--output", folder[name])).ExitCode);

        Assert.Contains("own forecasts", await CommandRun.RefusalOf("read", folder[name]));
    }

    [Theory]
    [InlineData("9901.0", "9901.0")]
    [InlineData("114", "0114")]
    [InlineData("E02 : Alderby", "E02 : Alderby")]
    public async Task RegionThatIsStoredUnderAFormerKey_IsNotSplitInSilence(string stored, string cell)
    {
        using var county = await County.OpenAsync();
        using var folder = new TempFolder();
        await county.SendAsync([new Measurement(stored, County.People, 2016, 500)]);

        await county.DoAsync("run", folder.Write("next.csv", $"District,Year,Population\n{cell},2017,505\n"));

        Assert.Contains("under another spelling of its code", county.Said);
    }

    [Fact]
    public async Task EverySuggestion_InEveryRefusal_GivesAReading()
    {
        var files = Directory.GetFiles(Path.GetDirectoryName(SharedData.File("small-files/expected.csv"))!)
            .Concat(Directory.GetFiles(Path.GetDirectoryName(SharedData.File("files/expected.csv"))!))
            .Concat(Directory.GetFiles(Path.GetDirectoryName(SharedData.File("more-small-files/expected.csv"))!))
            .Where(file => Path.GetFileName(file) != "expected.csv");
        var followed = 0;
        foreach (var read in files.SelectMany(file => (string[][])[["read", file], ["read", file, "--indicator", "population"]]))
        {
            foreach (var choice in Suggestions.All((await CommandRun.Of(read)).Error).Where(choice => !choice.Contains("COLUMN")))
            {
                var filled = choice.Select(word => word switch { "NAME" => "x", "YEAR" => "2020", _ => word });
                var run = await CommandRun.Of([.. read, .. filled]);
                Assert.True(run.ExitCode == 0, $"{string.Join(' ', [.. read, .. choice])}: {run.Error}");
                followed++;
            }
        }

        Assert.InRange(followed, 30, int.MaxValue);
    }

    [Fact]
    public async Task Suggestions_ShowAValue_AndNoneHidesTheCause()
    {
        using var folder = new TempFolder();
        var quarters = folder.Write("quarters.csv", "Region,Q1 2020,Q2 2020\nA,100,101\n");
        var months = folder.Write("months.csv", "Region,Year,Cases\nA,2020,5\nA,2021-01,1\nA,2021-02,2\nA,2021-03,3\n");

        Assert.Contains(
            "\n  --column \"Q2 2020\" --year YEAR  (gives 101 first)",
            await CommandRun.RefusalOf("read", quarters, "--indicator", "population", "--sum", "columns"));
        Assert.DoesNotContain("--skip-unreadable", await CommandRun.RefusalOf("read", months, "--indicator", "x-cases"));
    }

    [Fact]
    public async Task Suggestions_ThatWouldRepeatAnOption_AreNotJoined()
    {
        using var folder = new TempFolder();
        var file = folder.Write("twice.csv", "Region,Year,Population\nA,2020,5\nA,2020,6\nA,2021,7\nA,2021,8\n");

        Assert.Contains("has more than one value", await CommandRun.RefusalOf("read", file));
    }

    [Fact]
    public async Task Suggestions_TakeAHeadingAsText()
    {
        using var folder = new TempFolder();
        var file = folder.Write("at.csv", "Region,Year,@kind,Population\nA,2020,x1,5\nA,2020,y1,16\n");

        Assert.Contains("--sum \"@kind\"  (gives 21 for 'A' in 2020)", await CommandRun.RefusalOf("read", file));
    }

    [Fact]
    public async Task RegionThatIsStoredUnderItsWholeCell_IsNotSplitInSilence()
    {
        using var folder = new TempFolder();
        string[] run = ["run", "--indicator", "tb-cases", "--data", folder["data"]];
        await CommandRun.OutputOf([.. run, folder.Write("2023.csv", "Municipio,2023\n990001 Vale Alto,12\n"), "--whole-names"]);

        var next = await CommandRun.Of([.. run, folder.Write("2024.csv", "Municipio,2024\n990001 Vale Alto,13\n")]);

        Assert.Contains("with --whole-names: '990001'", next.Error);
    }
}
