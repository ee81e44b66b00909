using Forecaster.Web.Tests.Routes;
using Microsoft.Playwright;

namespace Forecaster.Web.Tests.Page;

public class EditionPageTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task AScenarioIsMade_Drafted_Released_AndDownloadedByThePublic()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(
            store, Repository.Sample("vasterbotten.csv"),
            $"--Forecaster:ApiKeys:0:Key={SeededService.Admin}", "--Forecaster:ApiKeys:0:Role=admin",
            $"--Forecaster:ApiKeys:1:Key={SeededService.Public}", "--Forecaster:ApiKeys:1:Role=public");
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", SeededService.Admin);
        await service.RunAsync();
        await using var visit = await chromium.VisitAsync(service.Url);
        await visit.EnterKeyAsync(SeededService.Admin);

        await visit.OpenAsync("/series?region=Västerbotten&tab=scenarios", "Make or change a scenario");
        await visit.TypeAsync("Its name", "high");
        await visit.Button("Add an assumption").ClickAsync();
        await visit.Page.Keyboard.TypeAsync("290000");
        await visit.SeeAsync("290,000");
        await visit.Button("Store these choices").ClickAsync();
        await visit.SeeAsync("high: it assumes population of 290000");
        await visit.CheckAsync("Scenarios");
        await visit.Link("Forecast").ClickAsync();
        await visit.Heading("Counts and forecast").WaitForAsync();
        await visit.Button("high").WaitForAsync();
        Assert.Equal(290_000, (await visit.DrawnAsync("high"))[^1]);

        await visit.OpenAsync("/editions", "Draft an edition");
        await visit.TypeAsync("Name", "first");
        await visit.TypeAsync("Region, with all within it", "Västerbotten");
        await visit.TypeAsync("Title", "The county");
        await visit.Button("Draft it").ClickAsync();
        await visit.CheckAsync("The county");
        await visit.SeeAsync("main, high");
        await visit.Button("Release it").ClickAsync();
        await visit.Button("Withdraw it").WaitForAsync();

        await visit.Button("Forget key").ClickAsync();
        await visit.EnterKeyAsync(SeededService.Public);
        await visit.OpenAsync("/", "Editions");
        await Assertions.Expect(visit.Page.Locator("#menu a")).ToHaveTextAsync(["Editions"]);
        var report = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Button("Download report.html of first").ClickAsync());
        Assert.Contains(
            "<h1>The county</h1>", await File.ReadAllTextAsync(await report.PathAsync(), TestContext.Current.CancellationToken));
    }
}
