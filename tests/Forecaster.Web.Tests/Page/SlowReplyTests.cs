using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
using Microsoft.Playwright;
using static Forecaster.Web.Tests.Page.CountyPage;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

/// <summary>What is stored is what was meant, though the person is quicker than the service.</summary>
public class SlowReplyTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Publisher = "Who published it", Area = "The area that its regions make up";

    [Fact]
    public async Task Upload_KeepsTheFocusAndTheClick_AndForgetsWhatWasTypedForTheLastFile()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync("/upload", "Upload counts");
        await visit.SlowRepliesAsync();

        await visit.ChooseFileAsync("states.csv", "region,year,population\nBremen,2020,680000\nHamburg,2020,1850000");
        await visit.Heading("What was understood").WaitForAsync();
        await visit.TypeAsync(Publisher, "Destatis");
        await visit.Page.Keyboard.PressAsync("Tab");
        await visit.Page.Keyboard.TypeAsync("Deutschland", new() { Delay = 120 });
        await visit.Button("Store 2 counts").ClickAsync(new() { Delay = 300 });
        await visit.CheckAsync("Stored");
        await visit.ChooseFileAsync("towns.csv", "region,year,population\nGraz,2020,290000");
        await Expect(visit.Page.GetByLabel(Publisher)).ToHaveValueAsync("");
        await visit.TypeAsync(Area, "Steiermark");
        await visit.Button("Store 1 count").ClickAsync();
        await visit.Heading("Stored").WaitForAsync();

        Assert.Equal(
            ["bremen deutschland", "graz steiermark", "hamburg deutschland"],
            await county.Store.QueryAsync<string>(
                "SELECT region_key || ' ' || parent_key FROM regions WHERE region_key IN ('bremen', 'graz', 'hamburg') ORDER BY 1"));
        var submissions = (await GetAsync(county, "/v1/submissions")).GetProperty("items");
        Assert.Equal(
            [false, true], new[] { submissions[0], submissions[1] }.Select(one => $"{one}".Contains("Destatis", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Attention_KeepsEachRowInItsPlace_SoASecondClickConfirmsNothingElse()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await county.Service.SubmitAsync(
            new Submission { Measurements = [.. NextYear.Select((one, i) => i < 3 ? one with { Value = 10 * one.Value } : one)] });
        await visit.OpenAsync("/attention?kind=held", "Needs attention");
        await visit.SlowRepliesAsync();
        var confirms = visit.Button("Confirm");

        await confirms.First.ClickAsync();
        await Expect(confirms).ToHaveCountAsync(2);
        var place = (await confirms.First.BoundingBoxAsync())!;
        await confirms.First.DblClickAsync();
        await Expect(confirms).ToHaveCountAsync(1);
        await visit.Page.Mouse.ClickAsync(place.X + (place.Width / 2), place.Y + (place.Height / 2));
        await visit.CheckAsync("Needs attention");

        Assert.Equal(1, (await GetAsync(county, "/v1/holds")).GetProperty("items").GetArrayLength());
    }

    [Fact]
    public async Task Choices_LeaveWhatAnotherPersonStored_AndAreRefusedWhereBothChangedOne()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Umea}&tab=models", "Choose for this series");
        await visit.SlowRepliesAsync();

        await county.Service.SubmitAsync(new Submission { Models = [new(Umea, "population", "logistic-linear")] });
        await visit.TypeAsync("Years ahead", "8");
        await visit.Button("Store these choices").ClickAsync();
        await visit.Heading("The choices are stored").WaitForAsync();
        var merged = await ChoiceAsync(county);
        await visit.Button("Choose again").ClickAsync();
        await Expect(visit.Page.GetByLabel("Years ahead")).ToHaveValueAsync("8");
        await county.Service.SubmitAsync(new Submission { Models = [new(Umea, "population", "logistic-linear") { Horizon = 12 }] });
        await visit.Page.GetByLabel("Years ahead").FillAsync("9");
        await visit.Button("Store these choices").ClickAsync();
        await visit.SeeAsync("Somebody has changed that choice");

        Assert.Equal([("logistic-linear", 8), ("logistic-linear", 12)], [merged, await ChoiceAsync(county)]);
    }

    [Fact]
    public async Task WhatIf_StoresNothing_WhileTheEffectOnShowIsThatOfAnOlderValue()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Umea}&tab=models", "Choose for this series");
        await visit.Button("Add an assumption").ClickAsync();
        await visit.Page.Keyboard.TypeAsync("135000");
        await visit.SeeAsync("it assumes population of 135000 in 2021");

        // The new effect never comes, so the click is surely made on the old one.
        await visit.SlowRepliesAsync(600_000);
        await visit.Page.Keyboard.PressAsync("Backspace");
        await visit.Page.Keyboard.TypeAsync("7");
        await visit.Button("Store these choices").ClickAsync();

        await visit.SeeAsync("That was the effect of what you had before.");
        Assert.Equal(0, (await GetAsync(county, $"/v1/series/history?region={Umea}")).GetProperty("assumptions").GetArrayLength());
    }

    [Fact]
    public async Task AChangeBetweenThePagesCheckAndItsSending_IsRefusedByTheService()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Umea}&tab=models", "Choose for this series");
        await visit.Page.RouteAsync("**/v1/submissions?*", async route =>
        {
            await county.Service.SubmitAsync(new Submission { Models = [new(Umea, "population", "logistic-linear")] });
            await route.ContinueAsync();
        }, new() { Times = 1 });

        await visit.TypeAsync("Years ahead", "8");
        await visit.Button("Store these choices").ClickAsync();
        await visit.SeeAsync("Somebody has just changed this region, so nothing was stored.");
        await visit.Button("Store these choices").ClickAsync();
        await visit.Heading("The choices are stored").WaitForAsync();

        Assert.Equal(("logistic-linear", 8), await ChoiceAsync(county));
        Assert.Empty(await county.Store.QueryAsync<string>("SELECT reason FROM kept_messages"));
    }

    [Fact]
    public async Task WhatWasTyped_SurvivesARefreshOfTheList_AFailedRequest_AndAChangeOfTheme()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        var slips = NextYear.Take(3).Select(one => one with { Value = 10 * one.Value }).ToList();
        await county.Service.SubmitAsync(new Submission { Measurements = slips });
        await visit.OpenAsync("/attention?kind=held", "Needs attention");
        await visit.SlowRepliesAsync(100);
        var count = visit.Page.GetByLabel("Count for 2017");

        await visit.Button("Correct").Last.ClickAsync();
        await visit.Page.Keyboard.TypeAsync("4321");
        await visit.Button("Confirm").First.ClickAsync();
        await visit.SeeAsync("is confirmed.");
        await Expect(count).ToHaveValueAsync("4321");
        await visit.Page.RouteAsync("**/v1/submissions?*", route => route.AbortAsync(), new() { Times = 1 });
        await visit.Button("Store the count").ClickAsync();
        await visit.SeeAsync("The service cannot be reached.");
        await Expect(count).ToHaveValueAsync("4321");

        // Nor does it overwrite the correction of somebody who was quicker.
        await county.Service.SubmitAsync(new Submission { Measurements = NextYear[..3] });
        await visit.Button("Store the count").ClickAsync();
        await visit.SeeAsync("Somebody has changed the count for 2017");

        await visit.OpenAsync($"/series?region={Umea}&tab=models", "Choose for this series");
        await visit.TypeAsync("Years ahead", "12");
        await visit.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await visit.SeeAsync("2028");
        await visit.CheckAsync("Choose for this series");
        await Expect(visit.Page.GetByLabel("Years ahead")).ToHaveValueAsync("12");
    }

    private static Task<JsonElement> GetAsync(CountyPage county, string address) =>
        county.Service.Http.GetFromJsonAsync<JsonElement>(address, TestContext.Current.CancellationToken);

    private static async Task<(string?, int)> ChoiceAsync(CountyPage county)
    {
        var history = await GetAsync(county, $"/v1/series/history?region={Umea}");
        return (history.GetProperty("model").GetString(), history.GetProperty("horizon").GetInt32());
    }
}
