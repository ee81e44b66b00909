using System.Globalization;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Worker.Commands.Backtest;
using Forecaster.Worker.Commands.Printing;
using Microsoft.Extensions.Time.Testing;

namespace Forecaster.Worker.Tests.Commands;

public class BacktestCommandTests
{
    private static readonly string Jember = Repository.Sample("jember.csv");
    private static readonly string Tuberculosis = Repository.Sample("indonesia-tuberculosis.csv");

    // 15,646 was worked out from the thesis's table in NumPy.
    [Theory]
    [InlineData("auto")]
    [InlineData("logistic-linear")]
    [InlineData("logistic-parabolic")]
    public async Task JemberAYearAhead_BeatsTheLastCount(string model)
    {
        var rows = await Overall(Jember, "--model", model, "--horizon", "1", "--min-counts", "1");

        Assert.Equal([model, "last-count", "drift"], rows.Select(row => Text(row, "model")));
        Assert.Equal(15_646, Number(rows[1], "mae"), 0.5);
        Assert.InRange(Number(rows[0], "mae"), 0, 15_645);
    }

    [Theory]
    [InlineData("last-count", "naive")]
    [InlineData("drift", "drift")]
    public async Task Baseline_EqualsRsForecastPackage(string model, string method)
    {
        var peer = File.ReadLines(SharedData.File("panels/peers.csv")).Select(line => line.Split(','))
            .Single(cells => cells[0] == "sweden-municipalities" && cells[1] == method);

        var rows = await Overall(
            SharedData.File("panels/sweden-municipalities.csv"), "--origins", "1982,1992,2002,2012", "--min-counts", "8", "--model", model);

        Assert.All(
            peer[2..].Zip(["forecasts", "logMae", "logWis", "cover80", "cover95"]),
            pair => Assert.Equal(double.Parse(pair.First, CultureInfo.InvariantCulture), Number(rows[0], pair.Second), 0.001));
    }

    [Theory]
    [InlineData("world-population")]
    [InlineData("greenland-localities")]
    [InlineData("who-diphtheria")]
    public async Task TenAndTwentyYearsAhead_AutoHolds(string panel)
    {
        var rows = await CommandRun.JsonOf(
            "backtest", SharedData.File($"panels/{panel}.csv"), "--horizon", "20", "--min-counts", "8", "--origins", "1985,1990,1995,2000");

        foreach (var horizon in new[] { 10, 20 })
        {
            var byModel = rows.EnumerateArray().Where(row => row.TryGetProperty("horizon", out var h) && h.GetInt32() == horizon)
                .ToDictionary(row => Text(row, "model") ?? "");

            // Half of the counts of diphtheria are zero, which is an end of their intervals and so always inside.
            Assert.InRange(Number(byModel["auto"], "cover80"), 72, panel == "who-diphtheria" ? 97 : 95);
            Assert.InRange(Number(byModel["auto"], "cover95"), 91, 99.5);
            Assert.True(Number(byModel["auto"], "logWis") < Number(byModel["drift"], "logWis"));
        }
    }

    [Fact]
    public async Task SeveralModels_EachOnWhatItSuits()
    {
        var rows = await Overall(Tuberculosis, "--model", "tuberculosis, AUTO", "--model", "drift", "--origins", "2010-2012,2015");

        Assert.Equal(
            ["tuberculosis", "auto", "drift", "last-count"],
            rows.Where(row => Text(row, "indicator") == "tb-cases").Select(row => Text(row, "model")));
        Assert.All(rows, row => Assert.Equal(5 + 5 + 5 + 3, Number(row, "forecasts")));
    }

    [Fact]
    public async Task Setting_GoesToTheModelThatHasIt()
    {
        var learnt = await Overall(Jember, "--model", "auto,logistic-linear");
        var set = await Overall(Jember, "--model", "auto,logistic-linear", "--set", "rate=0.05", "--set", "area=3293");

        Assert.Equal(Number(learnt[0], "mae"), Number(set[0], "mae"));
        Assert.True(Number(set[1], "mae") > Number(learnt[1], "mae"));
    }

    [Fact]
    public async Task PerSeries_AddsUpToTheWhole()
    {
        var rows = (await Overall(Jember, Tuberculosis, "--per-series"))
            .Where(row => Text(row, "model") == "auto" && Text(row, "indicator") == "population").ToList();

        Assert.Equal([null, "Indonesia", "Jember"], rows.Select(row => Text(row, "region")));
        Assert.Equal(Errors(rows[0]), Errors(rows[1]) + Errors(rows[2]), 1e-3);

        static double Errors(JsonElement row) => Number(row, "mae") * Number(row, "forecasts");
    }

    [Fact]
    public async Task Table_HasTheWholeThenEachHorizon()
    {
        var lines = (await CommandRun.OutputOf("backtest", Jember, "--horizon", "2")).TrimEnd().Split('\n');

        Assert.Equal(
            ["horizon", "all", "all", "all", "1", "1", "1", "2", "2", "2"],
            lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2]));
    }

    [Fact]
    public async Task ModelThatCannotForecast_IsNamedAndOthersAreScored()
    {
        var run = await CommandRun.Of("backtest", Jember, "--model", "cohort,auto", "--format", "csv");

        Assert.Equal(ExitCode.BadInput, run.ExitCode);
        Assert.Contains(",population,auto,,115,", run.Output);
        Assert.Contains("cohort could not make 115 forecasts of population", run.Error);
        Assert.Contains("'Jember' from 1992", run.Error);
    }

    [Theory]
    [InlineData("--origins", "20x0", "--origins takes years")]
    [InlineData("--origins", "2010-2005", "--origins takes years")]
    [InlineData("--origins", "2010,", "--origins takes years")]
    [InlineData("--origins", "2017", "nothing to score")]
    [InlineData("--min-counts", "0", "--min-counts must be")]
    [InlineData("--min-counts", "28", "nothing to score")]
    [InlineData("--model", "auto,arima", "there is no model 'arima'")]
    [InlineData("--model", "filariasis", "no such counts")]
    [InlineData("--set", "rate=0.01", "auto has no parameter 'rate'")]
    public async Task BadOption_IsRefusedWithItsCause(string option, string value, string cause) =>
        Assert.Contains(cause, await CommandRun.RefusalOf("backtest", Jember, option, value));

    [Theory]
    [InlineData(false, "backtest: 2 of 4 regions (50%)\n")]
    [InlineData(true, "\rbacktest: 2 of 4 regions (50%)\r                              \r")]
    public void Progress_ShowsOnlyOnLongWork(bool isInteractive, string expected)
    {
        var (error, clock) = (new StringWriter { NewLine = "\n" }, new FakeTimeProvider());
        using (var progress = new ProgressLine(new Terminal(TextWriter.Null, error, isInteractive), clock, steps: 4))
        {
            progress.Advance();
            clock.Advance(TimeSpan.FromSeconds(3));
            progress.Advance();
            progress.Advance();
        }

        Assert.Equal(expected, error.ToString());
    }

    // The oracle is forecast itself, on files that end at the origin.
    [Theory]
    [InlineData("tb-cases")]
    [InlineData("population")]
    public async Task Scores_AreOfWhatWouldHaveBeenPublished(string indicator)
    {
        using var folder = new TempFolder();
        var counts = Districts.Counts(new Random(1), 8, indicator, level: 5000, growth: -0.08, noise: 0.03);
        counts = counts.ConvertAll(one => one is { Region: "d3", Year: 2015 } ? one with { Value = 10 * one.Value } : one);
        counts.AddRange([.. counts.GroupBy(one => one.Year).Select(year => year.First() with { Region = "p", Value = year.Sum(Sound) })]);
        var errors = new List<double>();
        foreach (var origin in new[] { 2012, 2015 })
        {
            var published = await CommandRun.JsonOf("forecast", Write(counts.Where(one => one.Year <= origin)));
            errors.AddRange(published.EnumerateArray().Select(row => Math.Abs(Number(row, "value")
                - counts.Single(one => one.Region == Text(row, "region") && one.Year == Number(row, "year")).Value!.Value)));
        }

        var scores = (await Overall(Write(counts), "--origins", "2012,2015"))[0];

        Assert.Equal(errors.Count, Number(scores, "forecasts"));
        Assert.Equal(errors.Average(), Number(scores, "mae"), 1e-6);

        static double? Sound(Measurement one) => one is { Region: "d3", Year: 2015 } ? one.Value / 10 : one.Value;

        string Write(IEnumerable<Measurement> some) => folder.Write("counts.csv", "region,indicator,year,value,parent\n"
            + string.Concat(some.Select(one => $"{one.Region},{indicator},{one.Year},{one.Value},{(one.Region == "p" ? "" : "p")}\n")));
    }

    [Fact]
    public async Task ManyRegionsWithoutAParent_GetANote()
    {
        using var folder = new TempFolder();
        var rows = Districts.Counts(new Random(1), 12).Select(one => $"{one.Region},{one.Indicator},{one.Year},{one.Value}\n");
        var file = folder.Write("districts.csv", $"region,indicator,year,value\n{string.Concat(rows)}");

        Assert.Contains("none of its 12 regions a parent", (await CommandRun.Of("backtest", file)).Error);
        Assert.Contains("--parent NAME", (await CommandRun.Of("forecast", file)).Error);
        Assert.Empty((await CommandRun.Of("forecast", file, "--parent", "Province")).Error);
    }

    private static async Task<List<JsonElement>> Overall(params string[] args) =>
        [.. (await CommandRun.JsonOf(["backtest", .. args])).EnumerateArray().Where(row => !row.TryGetProperty("horizon", out _))];

    private static string? Text(JsonElement row, string column) => row.TryGetProperty(column, out var cell) ? cell.GetString() : null;

    private static double Number(JsonElement row, string column) => row.GetProperty(column).GetDouble();
}
