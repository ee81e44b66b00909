using Forecaster.Contracts;
using static Forecaster.Worker.Tests.Commands.County;

namespace Forecaster.Worker.Tests.Commands;

public class BoundaryCommandTests
{
    private const string Bjurholm = "2403";

    private static double Total(int ahead) => Year(ahead).Sum(one => one.Value!.Value);

    private static Submission AllNewCodes => new()
    {
        Regions = [.. Year(0).Select(one => new RegionDescription(one.Region) { EndedIn = LastYear, Successors = [$"n{one.Region}"] })],
    };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task NewCodes_WhoseFirstFileIsInThousands_AreHeld_UntilTheRightOneComes(bool isDeclaredFirst)
    {
        using var county = await OpenAsync();
        var thousands = new Submission { Measurements = [.. Recoded(Year(1)).Select(one => one with { Value = one.Value / 1000 })] };

        await county.SendAsync(isDeclaredFirst ? AllNewCodes : thousands);
        await county.SendAsync(isDeclaredFirst ? thousands : AllNewCodes);
        var (said, held, holds) = (county.Said, await county.ForecastsAsync(), await county.DoAsync("holds"));
        await county.SendAsync(Recoded(Year(1)));
        var mended = await county.ForecastsAsync();

        Assert.Equal((15, isDeclaredFirst), (holds.Count, said.Contains("held: 15 count(s)", StringComparison.Ordinal)));
        Assert.Equal(["held"], held.Values.Select(one => one.Warnings).Distinct());
        Assert.Equal([""], mended.Values.Select(one => one.Warnings).Distinct());
        Assert.All([held, mended], forecasts => forecasts[Name].AssertNear(Total(2)));
        Assert.Equal(mended[Name].Values[0], mended.Where(one => one.Key.StartsWith('n')).Sum(one => one.Value.Values[0]));
    }

    [Fact]
    public async Task NewCodes_DeclaredBeforeTheirCounts_LeaveTheCountyItsForecast_AsTheyComeOneByOne()
    {
        using var county = await OpenAsync();
        var before = (await county.ForecastsAsync())[Name];

        await county.SendAsync(AllNewCodes);
        var (waiting, concerns) = (await county.ForecastsAsync(), await county.ConcernsAsync());
        await county.SendAsync(Recoded(Year(1).Where(one => one.Region == Umea)));
        var begun = await county.ForecastsAsync();

        Assert.Equal((Name, "boundary"), (Assert.Single(waiting).Key, waiting[Name].Warnings));
        Assert.Equal(before.Values, waiting[Name].Values);
        Assert.Equal("not-covered", waiting[Name].Row.Text("withChildren"));
        Assert.Equal([$"boundary {Name}"], concerns);
        begun[Name].AssertNear(Total(2));
    }

    [Fact]
    public async Task EndInALaterYear_ChangesNothing_UntilTheCountsReachIt()
    {
        using var county = await OpenAsync();
        var before = (await county.TryAsync("export")).Output;

        await county.EndAsync(Umea, LastYear + 2);
        var (said, after) = (county.Said, (await county.TryAsync("export")).Output);
        await county.SendAsync(Year(1).Select(one => one.Region == Umea ? one with { Value = 10 * one.Value } : one));
        var (slipped, concerns) = (await county.ForecastsAsync(), await county.ConcernsAsync());
        await county.SendAsync(Year(2));

        Assert.Equal(before, after);
        Assert.Contains("keeps its forecast until", said);
        Assert.Equal("held", slipped[Umea].Warnings);
        Assert.Equal([$"held {Umea}"], concerns);
        Assert.DoesNotContain(Umea, await county.ForecastsAsync());
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.2)]
    public async Task Split_InWhichOneHalfKeepsTheCode_LeavesBothTheGrowth(double kept)
    {
        using var county = await OpenAsync();
        var growth = Growth((await county.ForecastsAsync())[Umea]);

        await county.EndAsync(Umea, LastYear, Umea, "new");
        await county.SendAsync([new("new", People, LastYear + 1, Math.Round((1 - kept) * In(Umea, 1)))]);
        var early = await county.ForecastsAsync();
        await county.SendAsync(Year(1).Select(one => one.Region == Umea ? one with { Value = Math.Round(kept * one.Value!.Value) } : one));
        var all = await county.ForecastsAsync();

        early[Name].AssertNear(Total(1));
        all[Name].AssertNear(Total(2));
        Assert.All([Umea, "new"], half => Assert.Equal(growth, Growth(all[half]), 0.25 * growth));
        Assert.Equal([""], all.Values.Select(one => one.Warnings).Distinct());
        Assert.Empty(await county.ConcernsAsync());
    }

    [Fact]
    public async Task NewCodeTwice_KeepsTheGrowth_TheModel_TheHorizonAndTheAssumptions_UntilItIsUndone()
    {
        using var county = await OpenAsync();
        await county.SendAsync(new Submission
        {
            Models = [new(Umea, People, "logistic-linear") { Horizon = 12 }],
            Assumptions = [new(Umea, People, LastYear + 12, 145_000)],
        });

        await county.EndAsync(Umea, LastYear, "second");
        await county.SendAsync(Year(1).Select(one => one.Region == Umea ? one with { Region = "second" } : one));
        await county.SendAsync(Year(2).Select(one => one.Region == Umea ? one with { Region = "third" } : one));
        await county.EndAsync("second", LastYear + 1, "third");
        var third = (await county.ForecastsAsync())["third"];
        await county.DoAsync("undo", await county.LastSubmissionAsync());
        await county.DoAsync("run");
        var alone = (await county.ForecastsAsync())["third"];

        Assert.Equal(("logistic-linear", Name, 12, 145_000),
            (third.Row.Text("model"), third.Row.Text("parent"), third.Values.Length, third.Values[9]));
        Assert.InRange(third.Row.GetProperty("unconditional").GetDouble() / In(Umea, 2), 1.005, 1.02);
        Assert.Equal(("auto", "", 5, ""), (alone.Row.Text("model"), alone.Row.Text("parent"), alone.Values.Length, alone.Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(27)]
    public async Task EndWithNoSuccessor_WarnsOfTheParentsFall(int yearsEarly)
    {
        using var county = await OpenAsync();

        await county.EndAsync(Umea, LastYear - yearsEarly);

        Assert.Equal(yearsEarly > 0, county.Said.Contains($"has a count for {LastYear}. If the end is wrong", StringComparison.Ordinal));
        Assert.Equal("boundary", (await county.ForecastsAsync())[Name].Warnings);
        Assert.Equal([$"boundary {Name}"], await county.ConcernsAsync());
    }

    [Theory]
    [InlineData(Umea, Bjurholm)]
    [InlineData(Bjurholm, Umea)]
    public async Task Merger_OfWhichOnlyOnePartIsEnded_IsCountedOnce_AndKeepsItsWarning(string first, string second)
    {
        using var county = await OpenAsync();
        await county.SendAsync(
            [.. Year(1)
                .Where(one => one.Region is not (Umea or Bjurholm)), new("both", People, LastYear + 1, In(Umea, 1) + In(Bjurholm, 1))]);

        await county.EndAsync(first, LastYear, "both");
        var half = (await county.ForecastsAsync())[Name];
        await county.EndAsync(second, LastYear, "both");
        var whole = (await county.ForecastsAsync())[Name];

        // Beside Bjurholm alone the count is also held, and Umeå is then taken as a year late.
        Assert.Equal((first == Umea ? "boundary" : "held;boundary", ""), (half.Warnings, whole.Warnings));
        whole.AssertNear(Total(2));
        half.AssertNear(whole.Values[0], 0.004);
    }

    [Fact]
    public async Task SuccessorGivenByItsName_GetsANote_AndCostsTheCountyNothing()
    {
        using var county = await OpenAsync();

        await county.EndAsync(Bjurholm, LastYear, "Umeå");

        Assert.Contains("If you gave a name, declare the end again with that region's code", county.Said);
        (await county.ForecastsAsync())[Name].AssertNear(Total(1), 0.005);
    }

    [Fact]
    public void TwoParentsForOneRegion_AreBothRejected()
    {
        var submission = new Submission { Regions = [new("a") { Parent = "p" }, new("b") { Parent = "p" }, new(" A") { Parent = "q" }] };

        var rejected = Core.Submissions.SubmissionChecker.Check(submission, LastYear).Rejected;

        Assert.Equal([0, 2], rejected.Select(one => one.Index));
        Assert.Contains("more than one parent", rejected[0].Reason);
    }

    private static IEnumerable<Measurement> Recoded(IEnumerable<Measurement> counts) =>
        counts.Select(one => one with { Region = $"n{one.Region}" });

    private static double Growth(Published forecast) => (forecast.Values[^1] / forecast.Values[0]) - 1;
}
