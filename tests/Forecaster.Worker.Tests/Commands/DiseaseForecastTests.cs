using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

public class DiseaseForecastTests
{
    private static readonly string Indonesia = Repository.Sample("indonesia-tuberculosis.csv");

    [Fact]
    public async Task Tuberculosis_PublishedPreset_GivesThePapersFigures()
    {
        var rows = await CommandRun.JsonOf("forecast", Indonesia, "--model", "tuberculosis", "--set", "preset=published");

        Assert.Equal([332_255, 289_367, 275_337, 280_142, 297_967], Of(rows, "tb-cases").Select(Value));
    }

    [Fact]
    public async Task Tuberculosis_PopulationKeepsItsOwnForecast()
    {
        var run = await CommandRun.Of("forecast", Indonesia, "--model", "tuberculosis", "--format", "json");

        var rows = JsonElement.Parse(run.Output);
        Assert.Equal(Of(await CommandRun.JsonOf("forecast", Indonesia), "population").Select(Value), Of(rows, "population").Select(Value));
        Assert.True(Of(rows, "tb-healthy")[0].GetProperty("inferred").GetBoolean());
        Assert.Contains("population, which keeps its own model", run.Error);
    }

    [Fact]
    public async Task Tuberculosis_OnTheWhoPanel_CloseToAuto()
    {
        var panel = SharedData.File("panels/who-tuberculosis.csv");

        var rows = await CommandRun.JsonOf("backtest", panel, "--origins", "2009,2014,2019", "--model", "auto,tuberculosis");

        Assert.InRange(Score("tuberculosis", "logMae") / Score("auto", "logMae"), 0, 1.15);
        Assert.InRange(Score("tuberculosis", "cover95"), 91, 99);

        double Score(string model, string score) => Of(rows, "tb-cases")
            .Single(row => row.GetProperty("model").GetString() == model && !row.TryGetProperty("horizon", out _))
            .GetProperty(score)
            .GetDouble();
    }

    // The errors are those of format 1's release, in log(1 + count) times 100.
    [Theory]
    [InlineData("tuberculosis", "west-java-tuberculosis", 59.9)]
    [InlineData("filariasis", "indonesia-filariasis", 16.1)]
    public async Task RealCountsWithJumps_AreCoveredByThe95PercentInterval(string model, string panel, double error)
    {
        var rows = await CommandRun.JsonOf("backtest", SharedData.File($"panels/local/{panel}.csv"), "--min-counts", "3", "--model", model);

        var all = rows.EnumerateArray().First(row => row.GetProperty("model").GetString() == model);
        Assert.InRange(all.GetProperty("cover95").GetDouble(), 88, 99.5);
        Assert.InRange(all.GetProperty("logMae").GetDouble(), 0, error);
    }

    [Theory]
    [InlineData("n=500", 100, 10_000, "not determined by the counts")]
    [InlineData("delta=0.2 muH=0.014", 2, 10, "as right as")]
    public async Task Filariasis_UncountedCarriers_CarryTheDoubtOfRatesThatAreNotSet(string rates, int least, int most, string caveat)
    {
        string[] settings = [.. rates.Split(' ').SelectMany(rate => new[] { "--set", rate })];
        var file = SharedData.File("panels/local/indonesia-filariasis.csv");

        var carriers = Of(await CommandRun.JsonOf(["forecast", file, "--model", "filariasis", .. settings]), "filariasis-carriers")[0];

        Assert.InRange(carriers.GetProperty("upper95").GetDouble() / carriers.GetProperty("lower95").GetDouble(), least, most);
        Assert.Contains(caveat, carriers.GetProperty("details").GetProperty("caveat").GetString());
    }

    [Fact]
    public async Task Rates_AreSaidToBeNoCounts()
    {
        using var folder = new TempFolder();
        var file = folder.Write("rates.csv", "region,indicator,year,value\na,tb-rate,2018,2.4\na,tb-rate,2019,2.3\na,tb-rate,2020,2.45\n");

        Assert.Contains("tb-rate are small fractions, and so no counts", (await CommandRun.Of("forecast", file)).Error);
    }

    [Fact]
    public async Task Filariasis_EastJava_PlausibleAndWithoutAVerdict()
    {
        var rows = await CommandRun.JsonOf("forecast", Repository.Sample("east-java-filariasis.csv"), "--model", "filariasis");

        var (chronic, carriers) = (Of(rows, "filariasis-chronic")[..5], Of(rows, "filariasis-carriers")[..5]);
        Assert.All(chronic, row => Assert.InRange(Value(row), 330, 450));
        Assert.All(chronic, row => Assert.InRange(row.GetProperty("upper95").GetInt64(), 377, 700));
        Assert.All(carriers, row => Assert.True(row.GetProperty("inferred").GetBoolean()));
        Assert.False(chronic[0].TryGetProperty("inferred", out _));
        Assert.Equal("too few counts to tell", chronic[0].GetProperty("details").GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task Filariasis_SimulatedSample_CoversItsTrueCarriers()
    {
        // From SciPy's solution, around which the sample's chronic cases were drawn.
        double[] truth = [95.7, 87.5, 79.8, 72.7, 66.1];

        var rows = await CommandRun.JsonOf("forecast", Repository.Sample("simulated-filariasis.csv"), "--model", "filariasis");

        Assert.All(Of(rows, "filariasis-carriers").Zip(truth), pair =>
            Assert.InRange(pair.Second, pair.First.GetProperty("lower80").GetInt64(), pair.First.GetProperty("upper80").GetInt64()));
    }

    [Theory]
    [InlineData("tuberculosis", "speed=1", "no parameter 'speed'; the parameters are preset (published)")]
    [InlineData("tuberculosis", "recovery=2", "recovery must be 0 to 1, not '2'")]
    [InlineData("filariasis", "muV=-1", "muV must be 0.1 to 365, not '-1'; the parameters are Rh")]
    [InlineData("filariasis", "b=200", "the files have no such counts")]
    public async Task BadInput_Refused(string model, string setting, string cause) =>
        Assert.Contains(cause, await CommandRun.RefusalOf("forecast", Indonesia, "--model", model, "--set", setting));

    private static List<JsonElement> Of(JsonElement rows, string indicator) =>
        [.. rows.EnumerateArray().Where(row => row.GetProperty("indicator").GetString() == indicator)];

    private static long Value(JsonElement row) => row.GetProperty("value").GetInt64();
}
