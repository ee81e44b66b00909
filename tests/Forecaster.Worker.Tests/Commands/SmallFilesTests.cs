using System.Globalization;
using System.Text.Json;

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

    [Fact]
    public async Task EverySuggestion_InEveryRefusal_GivesAReading()
    {
        var files = Directory.GetFiles(Path.GetDirectoryName(SharedData.File("small-files/expected.csv"))!)
            .Concat(Directory.GetFiles(Path.GetDirectoryName(SharedData.File("files/expected.csv"))!))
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
