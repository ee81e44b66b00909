namespace Forecaster.Worker.Tests.Commands;

public sealed class AssumeCommandTests : IDisposable
{
    private const string Header = "region,indicator,year,value\n";

    private readonly TempFolder folder = new();

    private string Counts => folder.Write("counts.csv", $"{Header}a,population,2020,1000\nb,population,2020,3000\n");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData($"{Header}Province,population,2023,4321\n")]
    [InlineData("Region;Indicator;Year;Value;Note\nProvince;population;2023;4 321;official\n")]
    [InlineData("""{"assumptions":[{"region":"Province","indicator":"population","year":2023,"value":4321}]}""")]
    public async Task TwoDistricts_AddUpToTheirProvincesFigure_InForecastAndRunAlike(string assumed)
    {
        string[] args = [Counts, "--parent", "Province", "--assume", folder.Write("assumed", assumed)];

        var rows = (await CommandRun.JsonOf(["forecast", .. args])).EnumerateArray()
            .Where(row => row.GetProperty("year").GetInt32() == 2023);

        Assert.Equal(4321, rows.Take(2).Sum(row => row.GetProperty("value").GetInt32()));
        Assert.Equal(
            await CommandRun.OutputOf(["forecast", .. args]),
            CommandRun.Unversioned(await CommandRun.OutputOf(["run", .. args, "--data", folder["data"]])));
    }

    [Theory]
    [InlineData("region,indicator,year,value,religion\na,population,2023,5,none\n", "have the columns")]
    [InlineData("region,year,value,sex\na,2023,5,other\n", "line 2: sex")]
    [InlineData("region,year,value,age\na,2023,5,old\n", "must look like")]
    [InlineData("region,indicator,year,value,factor\na,population,2023,5,0.9\n", "and not both")]
    [InlineData("region,indicator,year,value,age\na,net-migration,2023,5,0-4\n", "only population")]
    [InlineData($"{Header}a,population,2023,\n", "line 2: value is missing")]
    [InlineData($"{Header}a,population,2023,1.250\n", "two ways")]
    [InlineData($"{Header}a,total-fertility-rate,2023,150\n", "outside the limits")]
    [InlineData(Header, "from 1 to")]
    public async Task BadFile_IsRefused(string assumed, string cause) =>
        Assert.Contains(cause, await CommandRun.RefusalOf("forecast", Counts, "--assume", folder.Write("assumed.csv", assumed)));

    [Fact]
    public async Task Ages_ReplaceTheGroups_InForecastAndExportAlike()
    {
        string[] args = [Repository.Sample("simulated-cohort.csv"), "--model", "cohort"];
        await CommandRun.OutputOf(["run", .. args, "--data", folder["data"]]);

        var rows = await CommandRun.JsonOf(["forecast", .. args, "--ages", "7-12,65+"]);

        Assert.Equal(["7-12", "65+"], rows.EnumerateArray().Skip(5).Select(row => $"{row.GetProperty("age")}").Distinct());
        Assert.InRange(rows[0].GetProperty("dependencyRatio").GetDouble(), 30, 100);
        Assert.Equal($"{rows}", CommandRun.Unversioned(await CommandRun.JsonOf("export", "--data", folder["data"], "--ages", "7-12,65+")));
    }
}
