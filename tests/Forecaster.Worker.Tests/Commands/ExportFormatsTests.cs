using System.IO.Compression;
using Forecaster.Files.Cells;

namespace Forecaster.Worker.Tests.Commands;

public sealed class ExportFormatsTests : IAsyncLifetime
{
    private readonly TempFolder folder = new();
    private List<string[]> published = [];

    public async ValueTask InitializeAsync()
    {
        var file = folder.Write("counts", "region,indicator,year,value,name\n007,population,2020,100,\n=1+1,population,2020,50,@home\n");
        var csv = await CommandRun.OutputOf("run", file, "--data", folder["data"], "--horizon", "1", "--format", "csv");
        published = [.. csv.TrimEnd().Split('\n').Select(line => line.Split(',')[..10])];
    }

    public ValueTask DisposeAsync()
    {
        folder.Dispose();
        return default;
    }

    [Fact]
    public async Task SdmxCsv_HasStatusF()
    {
        var sdmx = await CommandRun.OutputOf("export", "--data", folder["data"], "--format", "sdmx-csv");
        var first = published[1];

        Assert.StartsWith(
            "STRUCTURE[;],STRUCTURE_ID,ACTION,FREQ,REF_AREA,INDICATOR,SEX,AGE,TIME_PERIOD,OBS_VALUE,OBS_STATUS,LOWER_80,", sdmx);
        Assert.Contains($",I,A,007,population,_T,_T,2021,{first[5]},F,{string.Join(',', first[6..])},auto,2020,,,,1,20", sdmx);
        Assert.Contains(",A,'=1+1,population,", sdmx);
    }

    [Fact]
    public async Task Xlsx_KeepsNamesAsText()
    {
        Assert.Empty(await CommandRun.OutputOf("export", "--data", folder["data"], "--output", folder["out.xlsx"]));

        var rows = CellFile.Open(FileBytes.Of(folder["out.xlsx"]), new(2027))[0].Rows.ToList();
        Assert.Equal(["region", "007", "=1+1"], rows.Select(row => row.Text(0)));
        Assert.Equal(published[1], rows[1].Texts().Take(10));
        Assert.Equal((false, true), (rows[1].IsNumber(0), rows[1].IsNumber(5)));

        using var zip = ZipFile.OpenRead(folder["out.xlsx"]);
        using var sheet = new StreamReader(zip.GetEntry("xl/worksheets/sheet1.xml")!.Open());
        var xml = await sheet.ReadToEndAsync();
        Assert.DoesNotContain("<f>", xml);
        Assert.Contains("<autoFilter ref=\"A1:", xml);
    }

    [Fact]
    public async Task Xlsx_HasTheYearsAcross_AndSaysWhatEveryColumnMeans()
    {
        await CommandRun.OutputOf("export", "--data", folder["data"], "--output", folder["out.xlsx"]);

        var sheets = CellFile.Open(FileBytes.Of(folder["out.xlsx"]), new(2027))
            .ToDictionary(sheet => sheet.Name!, sheet => sheet.Rows.Select(row => row.Texts().ToArray()).ToList());

        Assert.Equal(["Forecasts", "Years across", "About"], sheets.Keys);
        Assert.Equal(("2021", published[1][5]), (sheets["Years across"][0][^1], sheets["Years across"][1][^1]));
        var explained = sheets["About"].SelectMany(row => row[1].Split(", ")).ToList();
        Assert.All(sheets["Forecasts"][0], column => Assert.Contains(
            explained, name => name == column || (name.EndsWith('…') && column.StartsWith(name[..^1], StringComparison.Ordinal))));
    }

    [Theory]
    [InlineData("--format", "xlsx", "add --output")]
    [InlineData("--format", "pdf", "xlsx or parquet")]
    [InlineData("--output", "", "cannot be written")]
    public async Task Options_Wrong(string option, string value, string message) =>
        Assert.Contains(message, await CommandRun.RefusalOf("export", "--data", folder["data"], option, value));
}
