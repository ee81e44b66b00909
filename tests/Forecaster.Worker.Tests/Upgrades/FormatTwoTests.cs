using static Forecaster.Worker.Tests.Upgrades.KeptStore;

namespace Forecaster.Worker.Tests.Upgrades;

/// <summary>
/// What format 2 has beyond format 1, and later formats too. Its first.json has a slip that is held, a merger, assumptions, a horizon and a
/// series under <c>cohort</c>. Between its runs, undone.json was sent and undone, a surprising count confirmed, and a region renamed.
/// </summary>
public class FormatTwoTests
{
    public static MatrixTheoryData<string, StoreKind> Stores => new(["format-2", "format-3"], Enum.GetValues<StoreKind>());

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task Lists_AreAsTheReleasePrintedThem(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);

        foreach (var list in new[] { "holds", "submissions", "confirmations" })
        {
            await AssertPrintsAsync(format, $"{list}.csv", [list, .. store.Arguments]);
        }
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task HoldBoundaryAndAssumptions_StillBearOnTheForecasts(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);
        await CommandRun.OutputOf(["run", .. store.Arguments]);
        using var worker = new TestWorker(store);

        var people = worker.Forecasts().Where(one => one.Indicator == "population").ToDictionary(one => one.Region);

        Assert.Equal("held", Assert.Single(people["Slip"].Warnings).Kind);
        Assert.Equal(("North, South", false), ($"{people["Merged"].Details!["predecessors"]}", people.ContainsKey("North")));
        Assert.Equal((2_500_000, 8), (people["Jember"].Points.Single(point => point.Year == 2020).Value, people["Jember"].Points.Count));
        Assert.Equal(("cohort", "conditional"), (people["Ages"].Model, people["Ages"].Warnings[^1].Kind));
        Assert.DoesNotContain("Mistake", people.Keys);
    }

    [Theory]
    [MemberData(nameof(Stores))]
    public async Task ItsSubmissions_CanBeUndone_AndTheUndoneOneStaysSo(string format, StoreKind kind)
    {
        await using var store = await CopyAsync(format, kind);
        await CommandRun.OutputOf(["undo", "revision", .. store.Arguments]);
        using var worker = new TestWorker(store);

        var again = await worker.SubmitAsync(Read(format, "undone.json"));

        Assert.Contains("undone", Assert.Single(again.Notes));
        await worker.RunAsync();
        var first = Core.Forecasts.Compute(Samples.Read(PathOf(format, "first.json")), 5).Forecasts.First(one => one.Region == "Väst");
        Assert.Equal(first.Points, worker.Forecasts().First(one => one.Region == "Väst").Points);
        Assert.Equal("Jember", worker.Forecasts().Single(one => one.Region == "Jember").Name);
    }
}
