using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Worker.Tests.Commands;

public class ScenarioCommandTests
{
    private static readonly int Year = County.LastYear + 3;

    [Fact]
    public async Task AScenario_LiesOverTheMainForecast_AddsUp_AndChangesNoVersion()
    {
        using var county = await County.OpenAsync();
        await county.SendAsync(new Submission { Assumptions = [new(County.Name, County.People, Year, 276_000)] });
        var main = await county.DoAsync("export");

        await county.SendAsync(Scenario("high", County.Name, factor: 1.05));
        var high = await county.DoAsync("export", "--scenario", "high");

        Assert.Equal(main.Select(row => $"{row}"), (await county.DoAsync("export")).Select(row => $"{row}"));
        Assert.Equal(276_000 * 1.05, Value(high, County.Name), 0.5);
        Assert.Equal(Value(high, County.Name), high.Where(row => IsOfYear(row) && row.Text("parent") != "").Sum(Number));
        Assert.Equal(
            main.Zip(high, (before, after) => $"high {Number(after) - Number(before)}"),
            high.Select(row => $"{row.Text("scenario")} {row.Text("difference")}"));
        Assert.Equal("13800", (await county.DoAsync("total", County.Name, "--scenario", "high")).Single(IsOfYear).Text("difference"));
        var chance = await county.DoAsync("probability", County.Name, "--year", $"{Year}", "--at-least", "280000", "--scenario", "high");
        Assert.Equal(("1", "high"), (chance[0].Text("probability"), chance[0].Text("scenario")));

        await county.DoAsync("undo", await county.LastSubmissionAsync());
        Assert.Contains("there is no scenario 'high'", (await county.TryAsync("export", "--scenario", "high")).Error);
    }

    [Fact]
    public async Task AScenariosSlip_LeavesTheMainForecastsAssumptionInForce()
    {
        using var county = await County.OpenAsync();
        Assumption main = new(County.Name, County.People, Year, 280_000);
        await county.SendAsync(new Submission { Assumptions = [main, main with { Value = 2_900_000, Scenario = "slip" }] });

        var held = await county.DoAsync("export", "--scenario", "slip");

        Assert.Equal(280_000, Value(held, County.Name));
        Assert.All(held, row => Assert.Equal("0", row.Text("difference")));
        Assert.Contains(held, row => row.Text("warnings") == "held;conditional");
    }

    [Fact]
    public async Task AScenariosSlip_IsHeldThereAlone_UntilItIsConfirmed()
    {
        using var county = await County.OpenAsync();
        await county.SendAsync(Scenario("slip", County.Umea, factor: 10));

        var held = await county.DoAsync("export", "--scenario", "slip", "--region", County.Umea);
        await county.DoAsync("confirm", County.Umea, "--year", $"{Year}");
        var confirmed = await county.DoAsync("export", "--scenario", "slip", "--region", County.Umea);

        Assert.Equal(("held", "0"), (held[0].Text("warnings"), held[0].Text("difference")));
        Assert.Equal(10 * Value(held, County.Umea), Value(confirmed, County.Umea), 10.0);
        Assert.Equal("", (await county.ForecastsAsync())[County.Umea].Warnings);
    }

    [Fact]
    public async Task AScenario_FollowsItsRegionToANewCode_AndIsCheckedApartFromOthers()
    {
        using var county = await County.OpenAsync();
        await county.SendAsync(Scenario("high", County.Umea, factor: 1.1));
        await county.SendAsync(County.Year(1).Select(one => one.Region == County.Umea ? one with { Region = "new" } : one));
        await county.EndAsync(County.Umea, County.LastYear, "new");
        Assumption whole = new(County.Name, County.People, Year, 100_000), part = new("2482", County.People, Year, 110_000);

        await county.SendAsync(new Submission { Assumptions = [whole with { Scenario = "a" }, part with { Scenario = "b" }] });
        var clash = await county.TryAsync("run", county.FileOf(new() { Assumptions = [part with { Scenario = "a" }] }));

        Assert.Contains("adds up to more than its own", clash.Error);
        Assert.Equal(
            1.1 * Value(await county.DoAsync("export"), "new"), Value(await county.DoAsync("export", "--scenario", "high"), "new"), 2.0);
    }

    [Fact]
    public async Task Forecast_GivesAnInterventionsDifference_ByYearAndInSum()
    {
        using var folder = new TempFolder();
        var file = folder.Write("a.csv", "region,indicator,year,factor,scenario\nIndonesia,recovery,2020,1.2,treat");

        var rows = (await CommandRun.JsonOf(
            "forecast", Repository.Sample("indonesia-tuberculosis.csv"), "--model", "tuberculosis", "--assume", file, "--scenario",
            "treat"))
            .EnumerateArray().Where(row => row.Text("indicator") == "tb-cases").ToList();

        Assert.True(rows[^1].GetProperty("difference").GetInt64() < 0);
        Assert.Equal(rows.Sum(row => row.GetProperty("difference").GetInt64()), rows[^1].GetProperty("cumulativeDifference").GetInt64());
    }

    [Fact]
    public async Task Stability_StartsFromARegionsOwnEstimate()
    {
        using var folder = new TempFolder();
        var rows =
            await CommandRun.JsonOf("run", Repository.Sample("east-java-filariasis.csv"), "--model", "filariasis", "--data", folder["d"]);
        var details = rows.EnumerateArray().First(row => row.Text("indicator") == "filariasis-chronic").GetProperty("details");

        var report = await CommandRun.JsonOf("stability", "--region", "East Java", "--data", folder["d"]);

        Assert.Equal(details.GetProperty("reproductionNumber").GetDouble(), report.GetProperty("reproductionNumber").GetDouble(), 1e-3);
    }

    private static Submission Scenario(string name, string region, double factor) =>
        new() { Assumptions = [new(region, County.People, Year, null) { Factor = factor, Scenario = name }] };

    private static bool IsOfYear(JsonElement row) => row.Text("year") == $"{Year}";

    private static double Number(JsonElement row) => row.GetProperty("value").GetDouble();

    private static double Value(List<JsonElement> rows, string region) =>
        Number(rows.Single(row => row.Text("region") == region && IsOfYear(row)));
}
