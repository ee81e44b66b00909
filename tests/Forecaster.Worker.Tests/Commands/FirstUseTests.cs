using Forecaster.Files.Cells;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>What a newcomer tries with one small spreadsheet.</summary>
public sealed class FirstUseTests : IDisposable
{
    private const string Town = "Year,Population\n2018,1000\n2019,1010\n2020,1020\n";

    private readonly TempFolder folder = new();

    private string Data => Path.Combine(folder.Path, "data");

    [Fact]
    public async Task Forecast_WritesTheFilesThatAStoreWouldExport()
    {
        var (workbook, text) = (Path.Combine(folder.Path, "a.xlsx"), Path.Combine(folder.Path, "a.csv"));
        await CommandRun.OutputOf("run", Samples.JemberFile, "--data", Data);
        var exported = await CommandRun.OutputOf("export", "--data", Data, "--format", "csv");

        Assert.Empty(await CommandRun.OutputOf("forecast", Samples.JemberFile, "--output", workbook));
        Assert.Empty(await CommandRun.OutputOf("forecast", Samples.JemberFile, "--output", text));

        Assert.Equal(CommandRun.Unversioned(exported), File.ReadAllText(text));
        var byYear = CellFile.Open(FileBytes.Of(workbook), new(2027))[1].Rows.Select(row => row.Texts().ToList()).ToList();
        Assert.Equal(("Jember", exported.Split('\n')[5].Split(',')[5]), (byYear[1][0], byYear[1][^1]));
    }

    [Fact]
    public async Task AFileThatNamesNoRegion_IsForecastUnderItsOwnName_ButNotStored()
    {
        var file = folder.Write("Old Town.csv", Town);

        var named = await CommandRun.OutputOf("forecast", file, "--region", "Old Town");

        Assert.Equal(named, await CommandRun.OutputOf("forecast", file));
        Assert.Contains("--region NAME", await CommandRun.RefusalOf("run", file, "--data", Data));
    }

    [Fact]
    public async Task ATotalRow_IsLeftOutWithANote_AndTheFilesNameDoesNotTakeIt()
    {
        var file = folder.Write("population.csv", "District,2019,2020\nNorth,100,110\nSouth,200,210\nTotal,300,320\n");

        var run = await CommandRun.Of("forecast", file, "--indicator", "population", "--format", "csv");

        Assert.Contains("line 4: the row 'Total' was left out", run.Error);
        Assert.Equal(["North", "South"], run.Output.Trim().Split('\n')[1..].Select(line => line.Split(',')[0]).Distinct());
        Assert.Empty((await CommandRun.Of("forecast", file, "--indicator", "population", "--parent", "County")).Error);
    }

    [Fact]
    public async Task TheNoteThatRegionsHaveNoParent_IsLeftOut_WhereTheyHaveOneAlready()
    {
        var history = Repository.Sample("vasterbotten.csv");
        var rows = Samples.Counts(history).Where(one => one.Year == 2016).Select(one => $"{one.Region},population,2017,{one.Value}");
        var next = folder.Write("next.csv", $"region,indicator,year,value\n{string.Join('\n', rows)}");
        const string Note = "gives none of its 15 regions a parent";

        Assert.Contains(Note, (await CommandRun.Of("run", next, "--preview", "--data", Data)).Error);
        await CommandRun.OutputOf("run", history, "--data", Data);

        Assert.DoesNotContain(Note, (await CommandRun.Of("run", next, "--data", Data)).Error);
        Assert.DoesNotContain(Note, (await CommandRun.Of("forecast", history, next)).Error);
    }

    [Fact]
    public async Task AColumnOfLargerPlaces_IsOfferedAsTheParents_AndThenGivesTheirSums()
    {
        var rows =
            from district in Enumerable.Range(1, 12)
            from year in Enumerable.Range(2019, 2)
            let province = district <= 6 ? "32,JAWA BARAT" : "33,JAWA TENGAH"
            select $"{province},{province[..2]}{district:00},KABUPATEN {(char)('A' + district)}AYA,1000,{year}";
        var file = folder.Write(
            "penduduk.csv",
            $"kode_provinsi,nama_provinsi,kode_kabupaten_kota,nama_kabupaten_kota,jumlah_penduduk,tahun\n{string.Join('\n', rows)}");

        var offer = (await CommandRun.Of("forecast", file)).Error;
        var forecasts = await CommandRun.JsonOf("forecast", file, "--parent-column", "kode_provinsi", "--horizon", "1");

        Assert.Contains("--parent-column kode_provinsi takes the parents from that column", offer);
        var values = forecasts.EnumerateArray().ToDictionary(row => row.Text("region"), row => row.GetProperty("value").GetInt32());
        Assert.Equal(values["32"], Enumerable.Range(3201, 6).Sum(code => values[$"{code}"]));
        Assert.Equal(values["33"], Enumerable.Range(3307, 6).Sum(code => values[$"{code}"]));
    }

    [Fact]
    public async Task AHorizonForOneRun_SaysHowToKeepIt() => Assert.Contains(
        "forecaster assign REGION --horizon 7", (await CommandRun.Of("run", Samples.JemberFile, "--horizon", "7", "--data", Data)).Error);

    [Fact]
    public async Task Help_StartsWithTheDailyCommands_AndSetsThePapersApart()
    {
        var groups = (await CommandRun.OutputOf("--help")).Trim().Split("\n\n")[3..].Select(group => group.Split('\n')).ToList();

        Assert.StartsWith("  forecast ", groups[0][1]);
        Assert.StartsWith("  reproduce ", Assert.Single(groups[^1][1..]));
        Assert.All(groups, group => Assert.InRange(group.Length - 1, 1, 7));
    }

    public void Dispose() => folder.Dispose();
}
