using Forecaster.Contracts;
using Forecaster.Storage.Browsing;

namespace Forecaster.Service.Tests.Browsing;

public abstract class ConcernTests(StoreKind kind) : OnStore(kind)
{
    private const string People = "population";

    [Theory]
    [InlineData("held", 10, "confirm")]
    [InlineData("held", 10, "correct")]
    [InlineData("held", 10, "break")]
    [InlineData("held", 10, "end")]
    [InlineData("held", 10, "undo")]
    [InlineData("flagged", 1.15, "confirm")]
    [InlineData("flagged", 1.15, "correct")]
    [InlineData("flagged", 1.15, "break")]
    [InlineData("flagged", 1.15, "end")]
    [InlineData("flagged", 1.15, "undo")]
    public async Task Count_LeavesTheList_OnceItIsDealtWith(string concern, double factor, string remedy)
    {
        await Worker.SubmitAsync(Districts.Under("p", [.. Steady("a", 2020), .. Steady("b", 2020)]));
        var odd = Steady("a", 2021)[^1] with { Value = Math.Round(factor * 10_210) };
        var receipt = await Worker.SubmitAsync(new Submission { FileName = "new.csv", Measurements = [odd, Steady("b", 2021)[^1]] });

        var found = await Worker.Database.ReadAsync(async session =>
            await session.WithSenderAsync(Assert.Single(await session.ConcernsAsync(_ => true)), scope: null));
        Task dealing = remedy switch
        {
            "confirm" => Worker.ConfirmAsync("a"),
            "correct" => Worker.SubmitAsync(new Submission { Measurements = [odd with { Value = 10_210 }] }),
            "break" => Worker.SubmitAsync(new Submission { Measurements = [odd with { Status = MeasurementStatus.Break }] }),
            "end" => Worker.SubmitAsync(new Submission { Regions = [new("a") { EndedIn = 2020 }] }),
            _ => Worker.UndoAsync(receipt),
        };
        await dealing;

        Assert.Equal((concern, "a", 2021, odd.Value), (found.Kind, found.Region, found.Year, found.Value));
        Assert.Equal((receipt.SubmissionId, "new.csv"), (found.SubmissionId, found.FileName));
        Assert.Empty(await ListAsync());
    }

    [Fact]
    public async Task Region_IsLate_OnlyBesideItsOwnSiblings_AndUntilItReports()
    {
        await Worker.SubmitAsync(Districts.Under("p", [.. Steady("a", 2021), .. Steady("b", 2021), .. Steady("c", 2020)]));
        await Worker.SubmitAsync(Districts.Under("q", [.. Steady("x", 2018), .. Steady("y", 2018)]));

        var late = Assert.Single(await ListAsync());
        await Worker.SubmitAsync(new Submission { Measurements = Steady("c", 2021) });

        Assert.Equal(("late", "c", 2021, 2020), (late.Kind, late.Region, late.Year, late.LastYear));
        Assert.Empty(await ListAsync());
    }

    [Fact]
    public async Task FailedSeries_IsListedOnce_UntilItGetsAnotherModel()
    {
        await Worker.SubmitAsync(new Submission { Measurements = Steady("a", 2020), Models = [new("a", null, "cohort")] });
        await Worker.RunAsync();

        var failed = Assert.Single(await ListAsync());
        await Worker.SubmitAsync(new Submission { Models = [new("a", null, "auto")] });

        Assert.Equal("failed", failed.Kind);
        Assert.Contains("by sex and age", failed.Reason);
        Assert.Empty(await ListAsync());
    }

    private static List<Measurement> Steady(string region, int last) =>
        [.. Enumerable.Range(2005, last - 2004).Select(year => new Measurement(region, People, year, 10_000 + (10 * (year - 2000))))];

    private Task<List<Concern>> ListAsync() => Worker.Database.ReadAsync(session => session.ConcernsAsync(_ => true));

    public sealed class OnSqlite() : ConcernTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ConcernTests(StoreKind.SqlServer);
}
