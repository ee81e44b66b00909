using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Web.Tests.Routes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

/// <summary>What is shown, sent as an address or handed on as a file does not mislead.</summary>
[Collection<OnSeededService>]
public class PresentationTests(SeededService seeded, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Ages = "/series?region=Simulated+district&tab=ages";

    [Fact]
    public async Task Ages_AreInTheAddress_AndTheirWorkbooksGiveTheYearAndTheLevel()
    {
        await using var visit = await VisitAsync();
        await visit.OpenAsync(Ages, "By age");
        var bands = visit.Page.GetByRole(AriaRole.Textbox, new() { Name = "Ages" });

        await visit.Page.GetByRole(AriaRole.Slider).PressAsync("Home");
        await bands.SelectTextAsync();
        await visit.Page.Keyboard.TypeAsync("7-12,80+\n");
        await visit.Page.ReloadAsync();

        await visit.CheckAsync("Ages in 2010, counted");
        await Expect(bands).ToHaveValueAsync("7-12,80+");
        Assert.Contains("Ages in 2010, counted.", (await visit.WorkbookAsync("By age")).Notes);
        Assert.Contains("The intervals are 80% intervals.", (await visit.WorkbookAsync("Bands of ages")).Notes);
    }

    [Fact]
    public async Task TheVersionsThatAreCompared_AreInTheAddress()
    {
        await using var visit = await VisitAsync();
        await visit.OpenAsync("/series?region=Slip&tab=changes", "Why it changed");

        await visit.Page.GetByRole(AriaRole.Combobox).First.SelectOptionAsync("version 2");
        await visit.Page.ReloadAsync();

        await Expect(visit.Page.GetByRole(AriaRole.Combobox).First).ToHaveValueAsync("2");
    }

    [Fact]
    public async Task Compare_OffersOnlyWhatItCanShow_AndItsWorkbookHasTheBaseAndEveryYear()
    {
        await seeded.Service.SubmitAsync(
            new Submission { Measurements = [new("Lone", "dengue", 1950, 5), new("Lone", "dengue", 1951, 7)] });
        await using var visit = await VisitAsync();

        await visit.OpenAsync("/compare?series=dengue:Lone&series=tb-cases:Indonesia&as=index", "Counts and forecasts");
        await visit.SeeAsync("They have no counted year in common to be the base.");
        await Expect(visit.Page.GetByLabel("Show as").Locator("option")).ToHaveTextAsync(["Counts", "Index"]);
        await visit.OpenAsync("/compare?series=population:3509&series=population:Slip&as=index&base=2000", "population, 2000 = 100");
        var (rows, notes) = await visit.WorkbookAsync("Compared series");

        // Jember's forecast ends in 2022, and the other's in 2023. The page has room for only some of the years.
        Assert.Equal(Enumerable.Range(2017, 7).Select(year => $"{year}"), rows[0][2..]);
        Assert.Contains("2000 = 100", notes);
    }

    [Fact]
    public async Task AHeldCount_IsMarkedInTheRecord_AndDoesNotFlattenTheChart()
    {
        await using var visit = await VisitAsync();

        await visit.OpenAsync("/series?region=Slip", "By year");
        Assert.InRange((await AxisAsync(visit)).Top, 1_635_000, 2 * 1_635_000);
        await visit.OpenAsync("/series?region=Slip&tab=record", "Revisions");

        Assert.Equal(["2018 held", "16,400,000"], (await visit.TableAsync("Counts by year"))[0][..2]);
    }

    [Fact]
    public async Task AnUndoing_IsNotDatedBeforeTheFileThatItUndid()
    {
        await seeded.Service.SubmitAsync(Samples.Population("Undone", 2020, 1000));
        await seeded.Service.SubmitAsync(Samples.Population("Undone", 2020, 1010) with { Id = "to-undo" });
        Assert.Equal(200, (await seeded.SendAsync("POST /v1/submissions/undo", """{ "submissionId": "to-undo" }""")).Status);
        await using var visit = await VisitAsync();

        await visit.OpenAsync("/series?region=Undone&tab=record", "Revisions");

        var latest = (await visit.TableAsync("Revisions"))[0];
        Assert.Equal(["1,010", "1,000"], latest[1..3]);
        Assert.StartsWith("back to that of ", latest[3]);
    }

    [Fact]
    public async Task AWideInterval_IsCutOff_AndShowsWholeOnTheLogScale_AndAPictureIsLightInTheDark()
    {
        int[] cases = [120, 900, 60, 400, 30, 700, 90, 110, 150, 960];
        await using var county = await CountyPage.OpenAsync(chromium, dark: true);
        var visit = county.Visit;
        await county.Service.SubmitAsync(
            new Submission { Measurements = [.. cases.Select((count, i) => new Measurement("Outbreak", "dengue", 2011 + i, count))] });
        await county.Service.RunAsync();
        await visit.OpenAsync("/series?region=Outbreak", "By year");
        var widest = double.Parse((await visit.TableAsync("Forecast by year"))[^1][3].Split(' ')[^1], CultureInfo.InvariantCulture);

        var linear = await AxisAsync(visit);
        await visit.Button("Log scale").ClickAsync();
        var logarithmic = await AxisAsync(visit);
        var picture = await visit.Page.RunAndWaitForDownloadAsync(
            () => visit.Button("Download Fan chart of dengue as a picture").ClickAsync());

        var highest = Math.Max(cases.Max(), (await visit.DrawnAsync("Forecast")).Max());
        Assert.True(linear.Top <= 2 * highest && 2 * highest < widest, $"the axis ends at {linear.Top}, and the interval at {widest}");
        Assert.True(logarithmic is { Type: "logarithmic", Top: var top } && top >= widest, $"{logarithmic}");
        var lightShare = await visit.Page.EvaluateAsync<double>(
            """
            async (text) => {
              const image = await createImageBitmap(new Blob([Uint8Array.from(atob(text), (one) => one.charCodeAt(0))]));
              const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
              pen.drawImage(image, 0, 0);
              const { data } = pen.getImageData(0, 0, image.width, image.height);
              return data.filter((value, i) => i % 4 === 0 && value > 180).length / (data.length / 4);
            }
            """,
            Convert.ToBase64String(File.ReadAllBytes(await picture.PathAsync())));

        // The fan takes about a tenth of the picture. On a dark ground hardly any of it would be light.
        Assert.InRange(lightShare, 0.75, 0.999);
    }

    private static async Task<(string Type, double Top)> AxisAsync(Visit visit)
    {
        var canvas = visit.Page.Locator("canvas").First;
        return (await canvas.EvaluateAsync<string>("(one) => Chart.getChart(one).scales.y.type"),
            await canvas.EvaluateAsync<double>("(one) => Chart.getChart(one).scales.y.max"));
    }

    private async Task<Visit> VisitAsync()
    {
        var visit = await chromium.VisitAsync(seeded.Service.Url);
        await visit.EnterKeyAsync(SeededService.Reader);
        await visit.Heading("Overview").WaitForAsync();
        await visit.SlowRepliesAsync(100);
        return visit;
    }
}
