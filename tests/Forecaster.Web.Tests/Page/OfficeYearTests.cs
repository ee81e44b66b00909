using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

public class OfficeYearTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Family = "Regions within it";

    private static readonly string[] Files = [Repository.Sample("vasterbotten.csv"), Repository.Sample("vasterbotten-2017.csv")];

    [Fact]
    public async Task FromAnEmptyService_ThroughASlip_ToAWorkbookAndAnUndoing()
    {
        using var folder = new TempFolder();
        var mended = folder.Write("mended.csv", File.ReadAllText(Files[1]).Replace("28090", "2809"));
        var expected = (await CommandRun.JsonOf("forecast", Files[0], mended)).EnumerateArray()
            .Where(row => row.GetProperty("year").GetInt32() == 2022 && row.TryGetProperty("name", out _))
            .ToDictionary(row => row.GetProperty("region").GetString()!, row => row.GetProperty("value").GetDouble());
        var counts = Samples.Read(mended).Measurements.ToDictionary(one => one.Region, one => one.Value!.Value);
        var byChange = expected.Keys.OrderByDescending(region => expected[region] / counts[region]).ToList();
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store);
        await using var visit = await chromium.VisitAsync(service.Url);
        await visit.CheckAsync("There are no counts yet");

        // The history, and then the new year with its slip.
        await visit.Link("Try a sample").ClickAsync();
        await visit.CheckAsync("What was understood");
        await visit.Button("Store 555 counts").ClickAsync();
        await RunAsync(visit);
        await visit.Page.Locator("input[type=file]").SetInputFilesAsync(Files[1]);
        await visit.SeeAsync("It would add 15, revise 0 and hold 1.");
        await visit.Button("Store 15 counts").ClickAsync();
        await visit.CheckAsync("Stored");
        await visit.Link("See what still needs attention").ClickAsync();
        await visit.SeeAsync("The count for 2017 is 28,090, and is held");
        await visit.Button("Correct").ClickAsync();
        await visit.CheckAsync("Needs attention");
        await visit.Page.Keyboard.TypeAsync("2809\n");
        await visit.SeeAsync("Nothing is waiting here.");
        await RunAsync(visit);
        await visit.Link("See what changed").ClickAsync();
        await visit.CheckAsync("Largest changes");
        Assert.Contains(await visit.TableAsync("Largest changes"), row => row[^1] == "New count for 2017: 2,809");

        // The family, sorted by change. The order is part of the address.
        await visit.Link("Västerbotten").ClickAsync();
        await visit.Link("Forecast").ClickAsync();
        await visit.Button("Change").ClickAsync();
        await visit.Page.ReloadAsync();
        await visit.CheckAsync("15 regions within it");
        var rows = await visit.TableAsync(Family);
        Assert.Equal(byChange.Select(region => (region, expected[region])), rows.Select(row => (row[1].Trim()[^4..], Number(row[4]))));
        var table = await visit.SheetsAsync($"Download {Family} as a workbook");
        Assert.Equal(byChange, table[0].Skip(1).Select(row => row[0]));
        Assert.Equal(["2480", "Umeå", "population", "2017", "125080", "2022", $"{expected["2480"]}"], table[0][1][..7]);
        Assert.StartsWith("Source: Statistics Sweden, a source that was not named.", table[1][^1][0]);
        var workbook = await visit.SheetsAsync("Download their forecasts.xlsx");
        Assert.Equal(expected, workbook[1].Skip(1).ToDictionary(row => row[0], row => Number(row[^1])));

        // Three districts side by side.
        string[] compared = ["Umeå", "Åsele", "Dorotea"];
        foreach (var name in compared)
        {
            await visit.Page.GetByLabel($"Compare population of {name}").CheckAsync();
        }

        await visit.Link("Compare 3 series").ClickAsync();
        await visit.Page.GetByLabel("Show as").SelectOptionAsync("Index");
        await visit.CheckAsync("population, 2017 = 100");
        Assert.Equal(100, (await visit.DrawnAsync("Åsele"))[^1], precision: 9);
        Assert.Equal(100 * expected["2480"] / 125_080, Number((await visit.TableAsync("Compared series"))[0][^2]), tolerance: 0.05);
        var picture = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Button("Download Comparison as a picture").ClickAsync());
        Assert.Equal("Umeå-Åsele-Dorotea-population-2017-100.png", picture.SuggestedFilename);
        Assert.Equal("PNG", File.ReadAllText(await picture.PathAsync())[1..4]);

        // A second upload, which is a mistake.
        await visit.Link("Upload").ClickAsync();
        await visit.ChooseFileAsync("wrong.csv", "region,indicator,year,value\n2480,population,2017,126000\n");
        await visit.Button("Store 1 count").ClickAsync();
        await visit.Heading("Stored").WaitForAsync();
        await visit.Link("Submissions").ClickAsync();
        await visit.CheckAsync("Newest first");
        await visit.Link("wrong.csv").ClickAsync();
        await visit.Button("Undo").ClickAsync();
        await visit.CheckAsync("Receipt");
        await visit.Button("Take it back").ClickAsync();
        await visit.SeeAsync("It was undone");
        Assert.Equal([125_080], await store.QueryAsync<double>("SELECT value FROM counts WHERE region_key = '2480' AND year = 2017"));
    }

    [Fact]
    public async Task Choices_AreTried_AndThenPublishedAsTheyWereShown()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store);
        await service.SubmitAsync(Samples.Read(Files[0]));
        await service.RunAsync();
        await using var visit = await chromium.VisitAsync(service.Url);
        await visit.OpenAsync("/series?region=2480&tab=models", "Choose for this series");

        await visit.Page.GetByRole(AriaRole.Combobox).First.SelectOptionAsync("logistic-linear");
        await visit.Page.GetByLabel("Years ahead").FillAsync("8");
        await visit.Button("Add an assumption").ClickAsync();
        await visit.Page.Keyboard.TypeAsync("135000");
        await visit.SeeAsync("it assumes population of 135000 in 2021");
        await visit.CheckAsync("Choose for this series");
        var tried = (await visit.TableAsync("Effect of the choices")).Select(row => row[2]).ToList();
        Assert.Single(await store.QueryAsync<string>("SELECT submission_key FROM submissions"));
        await visit.Button("Store these choices").ClickAsync();
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.SeeAsync("model logistic-linear · version 2");
        await Expect(visit.Page.GetByLabel("Years ahead")).ToHaveValueAsync("8");
        await visit.Link("Forecast").ClickAsync();

        Assert.Equal((8, "135,000"), (tried.Count, tried[4]));
        Assert.Equal(tried, (await visit.TableAsync("Forecast by year")).Select(row => row[1]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static async Task RunAsync(Visit visit)
    {
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.SeeAsync("The run is complete");
    }
}
