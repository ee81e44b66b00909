using System.Globalization;
using Forecaster.Contracts;
using static Forecaster.Web.Tests.Page.CountyPage;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

public class FamilyPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Family = "Regions within it";

    [Fact]
    public async Task ACounty_IsForecast15YearsAhead_InOneStep_AndItsTableAddsUpInAnyYear()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Name}&tab=models", "Choose for this series");
        await visit.SlowRepliesAsync(100);

        await visit.TypeAsync("Years ahead", "15");
        await visit.SeeAsync("2031");
        await visit.Button("Store these choices").ClickAsync();
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.Heading("Choose for this series").WaitForAsync();
        await visit.OpenAsync($"/series?region={Name}&year=2027", "15 regions within it");

        await visit.SeeAsync("Forecast 2027");
        var total = await visit.Page.Locator("tfoot tr > *").Nth(4).TextContentAsync();
        Assert.Equal(Number(total!), (await visit.TableAsync(Family)).Sum(row => Number(row[4])));
    }

    [Fact]
    public async Task AMerger_IsDeclaredOnARegionsView_WithItsEffectOnTheParent()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync("/series?region=2403&tab=boundary", "Declare a merger or a split");
        await visit.SlowRepliesAsync(100);

        await visit.TypeAsync("Replaced by", "Umeå", pause: 50);
        await visit.CheckAsync($"The effect on {Name}");
        await visit.Button("End the region").ClickAsync();
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.Heading("Declare a merger or a split").WaitForAsync();

        Assert.Equal(["2403"], await county.Store.QueryAsync<string>("SELECT region_key FROM regions WHERE ended_in = 2016"));
        Assert.Contains($"[\"{Umea}\"]",
            await county.Service.Http.GetStringAsync("/v1/series/history?region=2403", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task NewCounts_AreRankedBySurprise_AndARunIsOffered()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await county.Service.SubmitAsync(
            new Submission
            {
                Measurements =
                [.. NextYear.Select(one => one.Region == "2425" ? one with { Value = one.Value + 100 } : one)]
            });

        await visit.OpenAsync($"/series?region={Name}&tab=models", "Choose for this series");
        await visit.TypeAsync("Years ahead", "7");
        await visit.SeeAsync("Counts have come since the last run");
        await visit.OpenAsync($"/series?region={Name}", "15 regions within it");
        await visit.SeeAsync("a run is due");
        await visit.Button("Run them now").ClickAsync();
        await Expect(visit.Main).ToContainTextAsync("Forecast 2022");
        await Expect(visit.Main).Not.ToContainTextAsync("a run is due");

        await visit.Page.GetByText("Set their latest counts against the forecasts").ClickAsync();
        var first = (await visit.TableAsync("Latest counts against their forecasts"))[0];
        Assert.Equal(("Dorotea", "above 95%"), (first[0], first[^1]));
    }

    [Fact]
    public async Task ATarget_HasItsChance_AndTickedRegionsTheirTotal()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Name}", "15 regions within it");
        var rows = await visit.TableAsync(Family);

        await visit.Page.GetByLabel("Compare population of Åsele").CheckAsync();
        await visit.Page.GetByLabel("Compare population of Dorotea").CheckAsync();
        await visit.Button("Add up 2 regions").ClickAsync();
        Assert.Equal(Forecast("Åsele") + Forecast("Dorotea"), Number((await visit.TableAsync("Their total"))[^1][1]));

        await visit.Page.GetByText("Set a target for each of them").ClickAsync();
        await visit.Page.Locator("details").GetByLabel("Target", new() { Exact = true }).PressSequentiallyAsync("50000");
        await visit.SeeAsync("Chance of at most 50,000 in 2021");
        await visit.CheckAsync("15 regions within it");

        // Only Umeå and Skellefteå are larger, and far larger.
        Assert.Equal(13, (await visit.TableAsync(Family)).Count(row => row[^1] == "100%"));

        // The published value is the middle of its forecast.
        await visit.OpenAsync($"/series?region={Umea}", "Umeå");
        await visit.TypeAsync("Target", $"{Forecast("Umeå")}");
        await visit.SeeAsync("in 2021 is 50%.");

        double Forecast(string name) => Number(rows.Single(row => row[1].StartsWith(name, StringComparison.Ordinal))[4]);
    }

    [Fact]
    public async Task ARun_ListsItsNewSeries_AndNoChangeForALongerHorizonUnderAnAssumption()
    {
        await using var county = await OpenAsync(chromium);
        await county.Service.SubmitAsync(new Submission { Assumptions = [new(Umea, "population", 2026, 150_000)] });
        await county.Service.RunAsync();
        await county.Service.SubmitAsync(new Submission
        {
            Measurements = [.. Samples.Jember.Measurements],
            Models = [new(Name, null, "") { Horizon = 15, Within = true }],
        });
        await county.Service.RunAsync();

        await county.Visit.OpenAsync("/runs", "Largest changes");

        await county.Visit.CheckAsync("New series");
        await county.Visit.SeeAsync("It moved no forecast that had been published before.");
        Assert.Equal([["Jember", "population"]], await county.Visit.TableAsync("New series"));
    }

    private static double Number(string text) => double.Parse(text, NumberStyles.Number, CultureInfo.InvariantCulture);
}
