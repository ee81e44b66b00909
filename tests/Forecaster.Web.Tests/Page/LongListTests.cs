using Forecaster.Contracts;
using Microsoft.Playwright;
using static Forecaster.Web.Tests.Page.CountyPage;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

/// <summary>Lists that are longer than a page show all that they have, or say what they leave out.</summary>
public class LongListTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task Runs_GoOnPastTheFirstPage_AndAFamilysWorkbookHasEveryRow()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        var counts = Districts.Counts(new Random(1), 59, level: 5000, noise: 0.1);
        await county.Service.SubmitAsync(Districts.Under("Province", counts.FindAll(one => one.Year < 2020)));
        await county.Service.RunAsync();
        await county.Service.SubmitAsync(new Submission { Measurements = counts.FindAll(one => one.Year == 2020) });
        await county.Service.RunAsync();
        await visit.OpenAsync("/runs", "Largest changes");
        await visit.SlowRepliesAsync(100);

        var listed = new List<string>();
        foreach (var range in new[] { "1–25", "26–50", "51–60" })
        {
            await visit.SeeAsync(range);
            listed.AddRange((await visit.TableAsync("Largest changes")).Select(row => row[0].Split(' ')[0]));
            await visit.Button("Next").ClickAsync(new() { Force = true });
        }

        Assert.Equal(counts.Select(one => one.Region).Append("Province").Distinct().Order(), listed.Order());
        Assert.Contains("Only the changes 51–60, by size.", (await visit.WorkbookAsync("Largest changes")).Notes);
        await visit.OpenAsync("/series?region=Province", "59 regions within it");
        Assert.Equal(25, (await visit.TableAsync("Regions within it")).Length);
        await visit.Page.SetViewportSizeAsync(360, 700);
        await visit.Page.GetByText("Set a target for each of them").ClickAsync();
        await visit.Page.Locator("details").GetByLabel("Target", new() { Exact = true }).PressSequentiallyAsync("900000");
        await visit.SeeAsync("Chance of at most 900,000 in 2025");
        var table = visit.Page.GetByRole(AriaRole.Group, new() { Name = "Regions within it", Exact = true });
        Assert.True(await table.EvaluateAsync<bool>("(box) => box.scrollWidth <= box.clientWidth"), "the chances are off the screen");
        var rows = (await visit.WorkbookAsync("Regions within it")).Rows;
        Assert.Equal(Enumerable.Repeat("100", 59), rows.Skip(1).Select(row => row[^1]));
    }

    [Fact]
    public async Task Attention_WhoseLastPageIsEmptied_LeadsBackToWhatWaits()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        var counts = Districts.Counts(new Random(2), 21, "population", level: 50_000, growth: 0);
        await county.Service.SubmitAsync(
            new Submission { Measurements = counts.ConvertAll(one => one.Year == 2020 ? one with { Value = 10 * one.Value } : one) });
        await visit.OpenAsync("/attention?kind=held", "Needs attention");
        await visit.SlowRepliesAsync(100);

        await visit.Button("Next").ClickAsync();
        await visit.SeeAsync("21–21");
        await visit.Button("Confirm").ClickAsync();
        await visit.SeeAsync("is confirmed.");
        await Expect(visit.Main).Not.ToContainTextAsync("Nothing is waiting here");
        await visit.Button("Show what else is waiting").ClickAsync();

        await Expect(visit.Button("Confirm")).ToHaveCountAsync(20);
    }

    [Fact]
    public async Task Preview_ListsEveryRegion_WithWhatTheServiceHasFound()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        var rows = NextYear.Select(one => one.Region switch
        {
            Umea => $"{Umea},Umeå,population,2017,140000,",
            "2463" => $"2463,Åsele kommun,population,2017,{one.Value},",
            _ => $"{one.Region},,population,2017,{one.Value},",
        });
        string[] slips = ["2499,,population,2017,1000,", $"{Name},,population,2017,283000,{Umea}"];
        await visit.OpenAsync("/upload", "Upload counts");
        await visit.SlowRepliesAsync(100);

        await visit.TypeAsync("Who published it", "SCB");
        await visit.ChooseFileAsync("next.csv", string.Join('\n', ["region,name,indicator,year,value,parent", .. rows, .. slips]));

        await visit.SeeAsync("The count for 2017 is 140,000, where");
        await visit.SeeAsync("is now named 'Åsele kommun'");
        await visit.SeeAsync("new to the store: '2499'");
        await visit.SeeAsync($"parent '{Umea}' would make a cycle");
        await visit.Page.GetByText("The regions", new() { Exact = true }).ClickAsync();
        Assert.Equal([.. NextYear.Select(one => one.Region), "2499", Name], (await visit.TableAsync("The regions")).Select(row => row[0]));
        await visit.CheckAsync("What was understood");
    }
}
