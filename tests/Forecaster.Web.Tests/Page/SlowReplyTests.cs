using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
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

    private static Task<JsonElement> GetAsync(CountyPage county, string address) =>
        county.Service.Http.GetFromJsonAsync<JsonElement>(address, TestContext.Current.CancellationToken);

    private static async Task<(string?, int)> ChoiceAsync(CountyPage county)
    {
        var history = await GetAsync(county, $"/v1/series/history?region={Umea}");
        return (history.GetProperty("model").GetString(), history.GetProperty("horizon").GetInt32());
    }
}
