using System.Text.Json;

namespace Forecaster.Worker.Tests.Commands;

/// <summary>The questions that a distribution answers, and held assumptions, as an office meets them on the command line.</summary>
public sealed class QuestionCommandTests : IDisposable
{
    private const string County = "Västerbotten", Umeå = "2480", Skellefteå = "2482";

    private static readonly string Sample = Repository.Sample("vasterbotten.csv");
    private static readonly string[] Bounds = ["lower95", "lower80", "value", "upper80", "upper95"];

    private readonly TempFolder folder = new();

    private string[] Data => ["--data", folder["store"]];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Quantiles_AreThePublishedBounds_InForecastAndExportAlike()
    {
        string[] quantiles = ["--quantiles", "0.025,0.1,0.5,0.9,0.975", "--format", "csv"];
        var rows = await CommandRun.JsonOf(["run", Sample, .. Data]);

        var printed = await CommandRun.OutputOf(["forecast", Sample, .. quantiles]);

        Assert.Equal(printed, await CommandRun.OutputOf(["export", .. Data, .. quantiles]));
        var lines = printed.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.StartsWith("region,indicator,model,origin,year,quantile,value", lines[0]);

        // A value that was rounded so as to add up may be one from the median.
        Assert.Equal(
            rows.EnumerateArray().SelectMany(row => Bounds.Select(name => Number(row, name))),
            lines[1..].Select(line => double.Parse(line.Split(',')[6], provider: null)),
            (a, b) => Math.Abs(a - b) <= 1);
    }

    [Fact]
    public async Task Probability_AtTheEndsOfTheIntervals_IsTheirs_AsACountAndAsARate()
    {
        var row = (await CommandRun.JsonOf(["run", Repository.Sample("indonesia-tuberculosis.csv"), .. Data])).EnumerateArray()
            .Last(one => $"{one.GetProperty("indicator")}" == "tb-cases");
        string[] ask = ["probability", "Indonesia", "--indicator", "tb-cases", "--year", $"{row.GetProperty("year")}", .. Data];

        Assert.Equal(0.9, await Chance("--at-most", $"{row.GetProperty("upper80")}"), 0.001);
        Assert.Equal(0.975, await Chance("--at-least", $"{row.GetProperty("lower95")}"), 0.001);
        Assert.Equal(0.1, await Chance("--at-most", $"{row.GetProperty("per100kLower80")}", "--per-100k"), 0.002);
        Assert.Equal(1, await Chance("--at-least", "0"));

        async Task<double> Chance(params string[] target) => Number((await CommandRun.JsonOf([.. ask, .. target]))[0], "probability");
    }

    [Fact]
    public async Task Total_SumsTheValues_IsSurerThanItsPartsInStep_AndOfAllTheChildrenIsTheirParent()
    {
        var last = (await CommandRun.JsonOf(["run", Sample, Repository.Sample("jember.csv"), .. Data])).EnumerateArray()
            .Where(row => Number(row, "year") == 2021).ToDictionary(row => $"{row.GetProperty("region")}");

        var all = (await CommandRun.JsonOf(["total", .. last.Keys.Except([County, "Jember"]), .. Data]))[4];
        var two = (await CommandRun.JsonOf(["total", Umeå, Skellefteå, .. Data]))[4];
        var strangers = await CommandRun.JsonOf(["total", Umeå, "Jember", .. Data]);

        Assert.Equal(Bounds.Select(name => Number(last[County], name)), Bounds.Select(name => Number(all, name)));
        Assert.Equal(Number(last[Umeå], "value") + Number(last[Skellefteå], "value"), Number(two, "value"));
        Assert.InRange(
            Width(two), 0.99 * double.Hypot(Width(last[Umeå]), Width(last[Skellefteå])), Width(last[Umeå]) + Width(last[Skellefteå]));
        Assert.Equal([2018, 2019, 2020, 2021], strangers.EnumerateArray().Select(row => Number(row, "year")));

        static double Width(JsonElement row) => Number(row, "upper80") - Number(row, "lower80");
    }

    [Theory]
    [InlineData("total 2480 Västerbotten", "'2480' lies within 'Västerbotten'")]
    [InlineData("total 2480 2482 2480", "named twice")]
    [InlineData("total 2480 Umeå", "no forecast of population for 'Umeå'")]
    [InlineData("probability 2480 --year 2030 --at-most 5", "--until 2030")]
    [InlineData("probability 2480 --year 2019", "either --at-most or --at-least")]
    [InlineData("probability 2480 --year 2019 --at-most NaN", "a number from 0 up")]
    [InlineData("probability 2480 --year 2019 --at-most 5 --per-100k", "no rate")]
    [InlineData("export --quantiles 5,95", "between 0 and 1")]
    [InlineData("export --quantiles 0.5 --format sdmx-csv", "cannot be written as sdmx-csv")]
    [InlineData("run --until 2030 --horizon 3", "not both")]
    [InlineData("run --until 30", "must be a year")]
    public async Task BadQuestion_IsRefusedWithItsCause(string command, string cause)
    {
        await CommandRun.OutputOf(["run", Sample, .. Data]);

        Assert.Contains(cause, await CommandRun.RefusalOf([.. command.Split(' '), .. Data]));
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("run")]
    public async Task Until_EndsEverySeriesInThatYear_WhateverItsOrigin(string command)
    {
        var rows =
            await CommandRun.JsonOf([command, Sample, Repository.Sample("jember.csv"), "--until", "2030", .. command == "run" ? Data : []]);

        Assert.All(rows.EnumerateArray().GroupBy(row => $"{row.GetProperty("region")}"), region =>
            Assert.Equal(2030, region.Max(row => Number(row, "year"))));
    }

    [Fact]
    public async Task Backtest_ScoresAParentWithoutCounts_AsThatParentsOwnCountsWouldScoreTheBaseline()
    {
        var rows = (await CommandRun.JsonOf("backtest", Sample, "--origins", "2010", "--until", "2012")).EnumerateArray()
            .Where(row => !row.TryGetProperty("horizon", out _)).ToDictionary(row => $"{row.GetProperty("model")}");

        var totals = File.ReadLines(Sample).Skip(1).Select(line => line.Split(',')).GroupBy(cells => cells[4])
            .ToDictionary(year => year.Key, year => year.Sum(cells => double.Parse(cells[5], provider: null)));
        Assert.Equal((30, 2), (Number(rows["auto"], "forecasts"), Number(rows["auto+sum"], "forecasts")));
        Assert.Equal((Math.Abs(totals["2011"] - totals["2010"]) + Math.Abs(totals["2012"] - totals["2010"])) / 2, Number(
            rows["last-count+sum"], "mae"));
    }

    [Fact]
    public async Task AssumptionAtASlipsDistance_IsListed_UntilItIsConfirmed_WhichOutlastsAnUndoing()
    {
        File.WriteAllText(folder["assumed.csv"], $"region,indicator,year,value\n{Umeå},population,2019,1270000\n");
        File.WriteAllText(folder["name.csv"], $"region,name,indicator,year,value\n{Umeå},Umeå stad,population,1979,80000\n");
        var held = await CommandRun.JsonOf(["run", Sample, "--assume", folder["assumed.csv"], .. Data]);
        var listed = Assert.Single((await CommandRun.JsonOf(["holds", .. Data])).EnumerateArray());

        await CommandRun.OutputOf(["confirm", Umeå, .. Data]);
        await CommandRun.OutputOf(["run", folder["name.csv"], .. Data]);
        await CommandRun.OutputOf(
            ["undo", $"{(await CommandRun.JsonOf(["submissions", .. Data]))[0].GetProperty("submissionId")}", .. Data]);

        Assert.Equal("held", $"{In2019(held).GetProperty("warnings")}");
        Assert.Equal((1_270_000, true), (Number(listed, "value"), listed.GetProperty("isAssumption").GetBoolean()));
        Assert.Empty((await CommandRun.JsonOf(["holds", .. Data])).EnumerateArray());
        Assert.Equal(1_270_000, Number(In2019(await CommandRun.JsonOf(["run", .. Data])), "value"));
        Assert.Equal(1_270_000, Number(
            In2019(await CommandRun.JsonOf("forecast", Sample, "--assume", folder["assumed.csv"], "--confirmed")), "value"));

        static JsonElement In2019(JsonElement rows) =>
            rows.EnumerateArray().Single(row => $"{row.GetProperty("region")}" == Umeå && Number(row, "year") == 2019);
    }

    [Fact]
    public async Task LargestChildMovesAway_AndTheParentsAssumptionIsHeld_UntilTheMoveIsUndone()
    {
        File.WriteAllText(folder["assumed.csv"], $"region,indicator,year,value,confirmed\n{County},population,2019,270000,true\n");
        File.WriteAllText(folder["move.json"], $$"""{"regions": [{"region": "{{Umeå}}", "parent": "Elsewhere"}]}""");
        var before = await CommandRun.OutputOf(["run", Sample, "--assume", folder["assumed.csv"], "--format", "csv", .. Data]);

        var moved = await CommandRun.JsonOf(["run", folder["move.json"], .. Data]);

        Assert.InRange(Number(moved.EnumerateArray().Last(row => $"{row.GetProperty("region")}" == Skellefteå), "value"), 70_000, 75_000);
        Assert.Contains("another area", await CommandRun.OutputOf(["holds", .. Data]));
        await CommandRun.OutputOf(
            ["undo", $"{(await CommandRun.JsonOf(["submissions", .. Data]))[0].GetProperty("submissionId")}", .. Data]);
        Assert.Equal(
            CommandRun.Unversioned(before), CommandRun.Unversioned(await CommandRun.OutputOf(["run", "--format", "csv", .. Data])));
    }

    private static double Number(JsonElement row, string column) => row.GetProperty(column).GetDouble();
}
