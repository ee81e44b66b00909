using System.Globalization;
using Forecaster.Web.Tests.Routes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Forecaster.Web.Tests.Page;

[Collection<OnSeededService>]
public class PageTests(SeededService seeded, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    // Each with a heading that only it has, among its neighbours.
    private static readonly (string Address, string Heading)[] Views =
    [
        ("/upload", "Upload counts"),
        ("/", "Recent rejections"),
        ("/series?region=Slip", "By year"),
        ("/series?region=Slip&tab=changes", "Why it changed"),
        ("/series?region=Slip&tab=record", "Revisions"),
        ("/series?region=3509&tab=models", "Covariance norm"),
        ("/series?region=East+Java&indicator=filariasis-chronic&tab=compartments", "filariasis-infected-mosquitoes"),
        ("/series?region=Simulated+district&tab=ages", "By age"),
        ("/series?region=35&tab=totals", "Regions under it"),
        ("/series?region=35", "2 regions within it"),
        ("/series?region=Indonesia&indicator=tb-cases&per100k=true", "Counts and forecast, per 100,000"),
        ("/attention", "Needs attention"),
        ("/compare?series=population:3509&series=tb-cases:Indonesia&as=index", "By year"),
        ("/submissions", "Newest first"),
        ("/compare", "Add a series"),
        ("/runs", "Largest changes"),
        ("/series?region=35&tab=scenarios", "Make or change a scenario"),
        ("/series?region=3509&tab=boundary", "Declare a merger or a split"),
        ("/editions", "Draft an edition"),
        ("/series?region=No+ages", "Counts and forecast"),
        ("/series?region=nowhere", "This cannot be shown"),
    ];

    [Fact]
    public async Task FromUploadToChart_WithMarkupForARegion()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store);
        await using var visit = await chromium.VisitAsync(service.Url);
        var expected = (await CommandRun.JsonOf("forecast", Samples.JemberFile)).EnumerateArray()
            .Select(row => row.GetProperty("value").GetDouble());

        await visit.Link("Upload a file").ClickAsync();
        await visit.ChooseFileAsync($"{Markup}.csv", File.ReadAllText(Samples.JemberFile).Replace("Jember", Markup));
        await visit.SeeAsync("1990 – 2017");
        Assert.Equal([Markup, "population", "1990", "2,062,843"], (await visit.TableAsync("The first counts"))[0]);
        Assert.Empty(await store.QueryAsync<string>("SELECT region FROM regions"));
        await visit.Button("Store 28 counts").ClickAsync();
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.SeeAsync("1 published");
        await visit.Link("See the series").ClickAsync();

        await visit.Heading(Markup).WaitForAsync();
        Assert.Equal(expected, (await visit.DrawnAsync("Forecast"))[1..]);
        Assert.Equal(Samples.Jember.Measurements.Select(one => one.Value!.Value), await visit.DrawnAsync("Count"));
        Assert.Equal(expected, (await visit.TableAsync("Forecast by year")).Select(row => Number(row[1])));
        await UntilPaintedAsync(visit);

        var download = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Button("Download forecast.csv").ClickAsync());
        Assert.Equal("img-src-x-onerror-alert-1-population-forecast.csv", download.SuggestedFilename);
        Assert.StartsWith($"{Markup},population,auto,2017,2018,{expected.First()},", File.ReadAllLines(await download.PathAsync())[1]);

        // It goes on to be a name, a parent, a source, a flag, a rejection and a search.
        var slip = Samples.Population(Markup, 2018, 24_400_000);
        await service.SubmitAsync(slip with { Source = Markup, Regions = [new("b") { Name = Markup, Parent = Markup }] });
        await service.SubmitAsync(new() { Id = Markup, Measurements = [new("b", Markup, 2020, 1)] });
        var markup = Uri.EscapeDataString(Markup);
        foreach (var (address, heading) in new[]
        {
            ($"/?search={markup}", "Recent rejections"), ("/attention", "Needs attention"), ("/submissions", "Newest first"),
            ($"/series?region={markup}", "1 region within it"), ($"/compare?series=population:{markup}", "Add a series"),
        })
        {
            await visit.OpenAsync(address, heading);
            await visit.SeeAsync(Markup);
            await Expect(visit.Main.Locator("img")).ToHaveCountAsync(0);
        }

        var picture = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Button("Download Comparison as a picture").ClickAsync());
        Assert.Equal("img-src-x-onerror-alert-1-population.png", picture.SuggestedFilename);
    }

    [Fact]
    public async Task HeldCount_NeedsAttention_AndStandsBesideItsForecast()
    {
        await using var visit = await VisitAsync(SeededService.Reader);

        await visit.OpenAsync("/attention?kind=held", "Needs attention");
        await visit.SeeAsync("The count for 2018 is 16,400,000, and is held");
        await Expect(visit.Button("Confirm")).ToHaveCountAsync(0);
        await visit.Link("Slip").ClickAsync();
        await visit.SeeAsync("Held: the count for 2018 is suspect");
    }

    [Fact]
    public async Task AmbiguousFile_IsSettledByChoosing()
    {
        await using var visit = await VisitAsync(SeededService.Admin);

        await visit.Link("Upload").ClickAsync();
        await visit.ChooseFileAsync("a.csv", "region,year,value\nTown,2019,1.234\nTown,2020,1.250");
        await Expect(visit.Page.GetByRole(AriaRole.Button, new() { Name = "Say what it counts, and decimals follow a point" }))
            .ToBeVisibleAsync();
        await visit.Page.GetByRole(AriaRole.Button, new() { Name = "Say what it counts, and decimals follow a comma" }).ClickAsync();
        await visit.Page.Keyboard.TypeAsync("population\n");

        Assert.Equal(["Town", "population", "2019", "1,234"], (await visit.TableAsync("The first counts"))[0]);
    }

    [Fact]
    public async Task Keys_AreAskedFor_AndDecideWhatIsOffered()
    {
        await using var visit = await chromium.VisitAsync(seeded.Service.Url);

        await visit.EnterKeyAsync("wrong");
        await visit.SeeAsync("does not know that key");
        await visit.EnterKeyAsync(SeededService.Office);
        await Expect(RegionLinks(visit)).ToHaveTextAsync(["Jawa Timur"]);
        await Expect(visit.Main).Not.ToContainTextAsync("Last run");
        await Expect(visit.Link("Upload")).ToBeVisibleAsync();
        await visit.OpenAsync("/series?region=Indonesia", "This cannot be shown");
        await visit.SeeAsync("may not read region");

        await visit.Button("Forget key").ClickAsync();
        await visit.EnterKeyAsync(SeededService.Reader);
        await visit.Heading("Indonesia").WaitForAsync();
        await visit.OpenAsync("/", "Recent submissions");
        await Expect(visit.Link("Upload").Or(visit.Button("Run forecasts now"))).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task KeyboardAlone_FindsASeries_AndReadsItsChart()
    {
        await using var visit = await VisitAsync(SeededService.Reader);
        var keyboard = visit.Page.Keyboard;

        await TabToAsync(visit, "input[type=search]");
        await keyboard.TypeAsync("JEMB");
        await Expect(RegionLinks(visit)).ToHaveTextAsync(["Jember"]);

        // The results of the last letter come when the keyboard has already gone on to the link.
        var late = new TaskCompletionSource<IRoute>();
        await visit.Page.RouteAsync("**/v1/series?search=JEMBE&*", route => late.SetResult(route));
        await keyboard.TypeAsync("E");
        await TabToAsync(visit, "td a");
        var request = await late.Task.WaitAsync(Wait.Patience);
        await request.ContinueAsync();
        await Expect(visit.Page.Locator("[aria-busy]")).ToHaveCountAsync(0);
        await keyboard.PressAsync("Enter");
        await visit.Heading("By year").WaitForAsync();
        await TabToAsync(visit, "canvas");
        await keyboard.PressAsync("Home");
        await keyboard.PressAsync("ArrowRight");

        await Expect(visit.Page.Locator("figure [aria-live]")).ToContainTextAsync("1991. Count: 2,036,792");
    }

    [Fact]
    public async Task CausesOfAChange_LeadFromOneVersionToTheNext()
    {
        await using var visit = await VisitAsync(SeededService.Reader);

        await visit.OpenAsync("/series?region=Slip&tab=changes", "Why it changed");

        var rows = await visit.TableAsync("Causes of the change");
        Assert.Equal(
            ["Version 1", "Revised count for 2016: from 1,630,000 to 1,630,100", "New count for 2018, held: 16,400,000", "Version 2"],
            rows.Select(row => row[0]));
        Assert.Equal(Number(rows[^1][^1]), rows[..^1].Sum(row => Number(row[^1])));
    }

    [Fact]
    public async Task Totals_ShowTheChildrenAddingUp_AndWhatWasMoved()
    {
        await using var visit = await VisitAsync(SeededService.Office);

        await visit.OpenAsync("/series?region=3509&tab=totals", "Its parent");
        var moves = await visit.TableAsync("What reconciliation moved");
        Assert.All(moves, row => Assert.Equal(Number(row[3]), Number(row[1]) + Number(row[2])));
        await visit.Link("See 35").ClickAsync();

        var (children, years) = (await visit.TableAsync("Regions within it"), await visit.TableAsync("Forecast by year"));

        Assert.Equal(Number(years[^1][1]), children.Sum(row => Number(row[4])));
    }

    [Fact]
    public async Task SeriesThatFails_SaysWhy()
    {
        await using var visit = await VisitAsync(SeededService.Reader);

        await visit.Link("No ages").Last.ClickAsync();

        await visit.SeeAsync("It cannot be forecast: cohort needs population by sex and age");
    }

    [Fact]
    public async Task Pyramid_OfTheFirstYear_HasItsCounts_WithMenOnTheLeft()
    {
        var counts = Samples.Read(Repository.Sample("simulated-cohort.csv")).Measurements
            .Where(one => one is { Indicator: "population", Year: 2010, Age: not null }).Reverse()
            .ToLookup(one => one.Sex, one => one.Value!.Value);
        await using var visit = await VisitAsync(SeededService.Reader);

        await visit.OpenAsync("/series?region=Simulated+district&tab=ages", "By age");
        await visit.Page.GetByRole(AriaRole.Slider).PressAsync("Home");

        await visit.Heading("Ages in 2010, counted").WaitForAsync();
        Assert.Equal(counts[Contracts.Sex.Female], await visit.DrawnAsync("Women"));
        Assert.Equal(counts[Contracts.Sex.Male].Select(value => -value), await visit.DrawnAsync("Men"));
    }

    [Fact]
    public async Task Ages_AreShownInTheBandsThatAreTyped()
    {
        await using var visit = await VisitAsync(SeededService.Reader);
        await visit.OpenAsync("/series?region=Simulated+district&tab=ages", "Births, deaths and migration");

        await visit.Page.GetByRole(AriaRole.Textbox, new() { Name = "Ages" }).FillAsync("7-12, 80+");
        await visit.Page.Keyboard.PressAsync("Enter");

        var headers = visit.Page.GetByRole(AriaRole.Group, new() { Name = "Bands of ages" }).GetByRole(AriaRole.Columnheader);
        await Assertions.Expect(headers).ToHaveTextAsync(["Year", "7-12", "80+", "Dependency ratio"]);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public async Task EveryView_FitsTheScreen_AndPassesAxe(bool onPhone, bool dark)
    {
        await using var visit = await VisitAsync(SeededService.Admin, onPhone, dark);

        foreach (var (address, heading) in Views)
        {
            await visit.OpenAsync(address, heading);
            await visit.CheckAsync(heading);
        }
    }

    private static double Number(string text) => double.Parse(text.Replace('−', '-').TrimEnd('*'), CultureInfo.InvariantCulture);

    private static ILocator RegionLinks(Visit visit) =>
        visit.Page.GetByRole(AriaRole.Group, new() { Name = "Regions", Exact = true }).GetByRole(AriaRole.Link);

    private static async Task TabToAsync(Visit visit, string selector)
    {
        for (var presses = 0; await visit.Page.Locator($"{selector}:focus").CountAsync() == 0; presses++)
        {
            Assert.InRange(presses, 0, 20);
            await visit.Page.Keyboard.PressAsync("Tab");
        }
    }

    private static Task UntilPaintedAsync(Visit visit) => Wait.UntilAsync("the chart is painted", () => visit.Page.Locator("canvas")
        .EvaluateAsync<bool>("(c) => c.height > 300 && c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some((v) => v > 0)"));

    private async Task<Visit> VisitAsync(string key, bool onPhone = false, bool dark = false)
    {
        var visit = await chromium.VisitAsync(seeded.Service.Url, onPhone, dark);
        await visit.EnterKeyAsync(key);
        await visit.Heading("Overview").WaitForAsync();
        return visit;
    }
}
