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

        await visit.TypeAsync("Replaced by", "Um\n");
        await visit.SeeAsync("Nothing is stored yet.");
        await visit.Page.Keyboard.TypeAsync("eå", new() { Delay = 50 });
        await visit.SeeAsync($"To be stored: Bjurholm ended in 2016, replaced by {Umea}.");
        await visit.CheckAsync($"The effect on {Name}");
        await visit.Button("End the region").ClickAsync();
        await visit.Button("Run forecasts now").ClickAsync();
        await visit.SeeAsync($"It is stored that it ended in 2016, replaced by {Umea}.");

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
        var effect = await visit.TableAsync("Effect of the choices");

        // The new counts are in both forecasts, so a longer horizon alone makes no difference.
        Assert.Equal(("2018", "2024"), (effect[0][0], effect[^1][0]));
        Assert.All(effect[..5], row => Assert.Equal(row[1], row[2]));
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
        Assert.Contains("The total of 2 regions", (await visit.WorkbookAsync("Their total")).Notes);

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
        await visit.Page.GetByLabel("In the year", new() { Exact = true }).FillAsync("2030");
        await visit.SeeAsync("To reach 2030, store more years ahead under Models");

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

    [Fact]
    public async Task Totals_AddUp_UnderAnAssumption_AndItsWhatIfSaysWhatItIs()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        await visit.OpenAsync($"/series?region={Umea}&tab=models", "Choose for this series");
        await visit.Button("Add an assumption").ClickAsync();
        await visit.Page.Keyboard.TypeAsync("135000");
        await visit.SeeAsync("it assumes population of 135000 in 2021");
        var (_, notes) = await visit.WorkbookAsync("Effect of the choices");
        await visit.Button("Store these choices").ClickAsync();
        await visit.Heading("The choices are stored").WaitForAsync();
        await county.Service.SubmitAsync(new Submission
        {
            Measurements = [.. History.GroupBy(one => one.Year, (year, all) => new Measurement(Name, "population", year, all.Sum(Value)))],
        });
        await county.Service.RunAsync();

        await visit.OpenAsync($"/series?region={Umea}&tab=totals", "What reconciliation moved");

        Assert.Contains("A what-if: it is not stored, and not published.\nIt assumes population in 2021: 135,000.", notes);
        var moves = await visit.TableAsync("What reconciliation moved");
        Assert.Equal("135,000", moves[^1][4]);
        Assert.All(moves, row => Assert.Equal(Number(row[4]), row[1..4].Sum(Number)));

        static double? Value(Measurement one) => one.Value;
    }

    [Fact]
    public async Task WhereOneDistrictsCountsEndedLongAgo_TheSumStartsFromTheLatestYear_AndItsOldCountIsNoSurprise()
    {
        await using var county = await OpenAsync(chromium);
        var visit = county.Visit;
        int[] counts = [500, 502, 501, 503, 560];
        await county.Service.SubmitAsync(
            Districts.Under(Name, [.. counts.Select((count, i) => new Measurement("Gone", "population", 2001 + i, count))]));
        await county.Service.RunAsync();

        await visit.OpenAsync($"/series?region={Name}", "16 regions within it");
        await visit.Page.GetByText("Set their latest counts against the forecasts").ClickAsync();

        var total = History.Where(one => one.Year == 2016).Sum(one => one.Value!.Value);
        await visit.SeeAsync(FormattableString.Invariant($"Count for 2016{total:N0}summed, without the regions"));
        Assert.Equal([total], await visit.DrawnAsync("Sum without the stale regions"));
        Assert.Equal(["Gone", "2005"], (await visit.TableAsync("Latest counts against their forecasts"))[^1][..2]);
        await visit.SeeAsync(" of 15 are above their 80% intervals");
    }

    private static double Number(string text) => double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);
}
