using System.Globalization;
using System.Text;
using Forecaster.Worker.Commands;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Tests.Commands;

public sealed class ScreenTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(50)]
    [InlineData(80)]
    [InlineData(200)]
    public async Task Forecast_GroupsItsDigits_FitsTheWidth_AndKeepsItsWarnings(int width)
    {
        var slip = folder.Write("slip.csv", "region,indicator,year,value,name\nJember,population,2018,24400000,[red]Kabupaten[/] 任抹\n");
        var value = (await CommandRun.JsonOf("forecast", Samples.JemberFile, slip))[0].GetProperty("value").GetInt64();

        var lines = await ShowAsync(width, "forecast", Samples.JemberFile, slip);

        Assert.All(lines.TakeWhile(line => line != ""), line => Assert.InRange(line.Length, 1, width));
        Assert.Matches($@"^Jember .* 2019 +{value.ToString("N0", CultureInfo.InvariantCulture)} .*held", lines[1]);
        Assert.Equal(width < 200, lines.Any(line => line.StartsWith("Left out to fit", StringComparison.Ordinal)));
        Assert.Equal(width == 200, lines[1].Contains("[red]Kabupaten[/]", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Run_OfManySeries_PrintsASummary_UnlessATableIsAskedFor()
    {
        var rows = Enumerable.Range(0, 1200).Select(i => $"r{i},population,2020,{1000 + i}\n");
        string[] run = ["run", folder.Write("a.csv", $"region,indicator,year,value\n{string.Concat(rows)}"), "--data", folder["data"]];

        var summary = await ShowAsync(100, run);

        Assert.Matches("^population +1,200 +0 +2021 +2025", summary[1]);
        Assert.Contains("`forecaster export` has them", summary[3]);
        Assert.Equal(6000, (await ShowAsync(100, [.. run, "--format", "table"])).Count(line => line.Contains(" population ")));
        Assert.Equal(6001, (await CommandRun.OutputOf(run)).Count(c => c == '\n'));
    }

    [Fact]
    public async Task Forecast_OfOneSeriesInManyAgeGroups_PrintsASummary_UnlessTheyAreBanded()
    {
        string[] forecast = ["forecast", Repository.Sample("simulated-district.csv"), "--model", "cohort", "--horizon", "30"];

        Assert.Contains("too many rows", (await ShowAsync(100, forecast))[3]);
        Assert.Equal(30, (await ShowAsync(100, [.. forecast, "--ages", "0-64,65+"])).Count(line => line.Contains(" 65+ ")));
    }

    private static async Task<string[]> ShowAsync(int width, params string[] args)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using var bytes = new MemoryStream();
        using (var terminal = new Terminal(new Screen(bytes, width) { NewLine = "\n" }, TextWriter.Null))
        {
            Assert.Equal(0, await Cli.RunAsync(args, terminal));
        }

        return Encoding.UTF8.GetString(bytes.ToArray()).ReplaceLineEndings("\n").Split('\n');
    }
}
