using Forecaster.Contracts;
using Forecaster.Core.History;
using Forecaster.Storage;
using Forecaster.Storage.Flags;
using Forecaster.Storage.History;
using Forecaster.Storage.Review;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Review;

public abstract class HoldingTests(StoreKind kind) : OnStore(kind)
{
    private static readonly Submission Slip = Population("Jember", 2018, 24_407_140);

    [Fact]
    public async Task Slip_IsInTheReceipt_TheStatus_TheEventAndTheView()
    {
        await Worker.SubmitAsync(Jember with { Regions = [new("Jember") { Parent = "Java" }] });

        var receipt = await Worker.SubmitAsync(Slip);
        await Worker.RunAsync();

        Assert.Equal((1, 1, true), (receipt.Added, receipt.Held, Assert.Single(receipt.Flagged).Held));
        Assert.Equal(receipt.Holds, await Worker.HoldsAsync());
        Assert.Equal(1, (await Worker.Database.ReadAsync(StoreStatus.ReadAsync)).HeldCounts);
        Assert.Equal(["held", "held"], (await Worker.EventsAsync<ForecastPublished>()).Select(one => Assert.Single(one.Warnings).Kind));
        Assert.Equal(["held"], await Store.QueryAsync<string>("SELECT DISTINCT warnings FROM latest_forecasts"));
    }

    [Fact]
    public async Task Confirming_UsesTheCount_ClosesItsFlag_AndIsOnRecord()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.SubmitAsync(Slip);
        await Worker.RunAsync();

        var confirmation = Assert.Single(await Worker.ConfirmAsync("JEMBER"));
        await Worker.RunAsync();

        var forecast = Assert.Single(Worker.Forecasts());
        Assert.Equal((2018, true, "tester", 2), (confirmation.Year, confirmation.WasHeld, confirmation.ConfirmedBy, forecast.Version));
        Assert.True(forecast is { Warnings: [], Points: [{ Value: > 20_000_000 }, ..] });
        Assert.Equal([confirmation], (await Worker.Database.ReadAsync(session => session.ConfirmationsAsync(_ => true, 10))).Items);
        Assert.True(Assert.Single(await Worker.Database.ReadAsync(session => session.FlagsAsync(new(null, null, 9, _ => true)))).Confirmed);
        Assert.Contains("nothing to confirm", (await Assert.ThrowsAsync<RefusalException>(() => Worker.ConfirmAsync("Jember"))).Message);
        var explanation = await Worker.Database.ReadAsync(session => session.ExplanationAsync("jember", "population", 1, 2, _ => true));
        Assert.Equal((Cause.NewCount, 2018), explanation!.Parts.Select(part => (part.Cause, part.Year)).Single());
    }

    [Fact]
    public async Task Outbreak_IsFlaggedUntilItIsConfirmed()
    {
        foreach (var (year, cases) in new[] { (2018, 40), (2019, 45), (2020, 900) })
        {
            await Worker.SubmitAsync(new Submission { Measurements = [new("town", "measles", year, cases)] });
        }

        await Worker.RunAsync();
        var flagged = Assert.Single(Worker.Forecasts());
        Assert.False(Assert.Single(await Worker.ConfirmAsync("town")).WasHeld);
        await Worker.RunAsync();

        Assert.Equal("flagged", Assert.Single(flagged.Warnings).Kind);
        Assert.Equal(flagged.Points, Assert.Single(Worker.Forecasts(), forecast => forecast.Warnings is []).Points);
    }

    [Theory]
    [InlineData(2018, 24_407_140, true)]
    [InlineData(2018, 2_440_714, false)]
    [InlineData(2019, 24_500_000, false)]
    public async Task Hold_EndsWithTheSendersWord_ACorrection_OrALaterCount(int year, double value, bool confirmed)
    {
        await Worker.SubmitAsync(Jember);
        await Worker.SubmitAsync(Slip);

        await Worker.SubmitAsync(new Submission { Measurements = [new("Jember", "population", year, value) { Confirmed = confirmed }] });
        await Worker.RunAsync();

        Assert.Empty(await Worker.HoldsAsync());
        Assert.InRange(Assert.Single(Worker.Forecasts()).Points[0].Value, 0.9 * value, 1.2 * value);
    }

    [Fact]
    public async Task Receipt_NotesAHoldThatEnds_ANewRegion_AndAnEndBeforeTheLastCount()
    {
        await Worker.SubmitAsync(Slip with { Measurements = [.. Regions(2).Measurements, .. Jember.Measurements, .. Slip.Measurements] });

        var receipt = await Worker.SubmitAsync(new Submission
        {
            Measurements = [.. Regions(3).Measurements, new("Jember", "population", 2019, 24_500_000)],
            Regions = [new("0") { EndedIn = 2012 }],
        });

        Assert.Collection(
            receipt.Notes,
            note => Assert.Equal("no longer held, as other counts now agree: 'Jember' in 2018", note),
            note => Assert.Equal("new to the store: '2'", note),
            note => Assert.Contains("has a count for 2020. If the end is wrong", note));
    }

    [Fact]
    public async Task OneHeldGroup_UnderCohort_LeavesOutItsYear()
    {
        var counts = Counts(Repository.Sample("simulated-cohort.csv"));
        var slip = counts.Where(one => one is { Indicator: "population", Age: "15-19" }).MaxBy(one => one.Year)!;
        await Worker.SubmitAsync(new Submission
        {
            Measurements = [.. counts.Where(one => one.Year <= slip.Year)
                .Select(one => one == slip ? one with { Value = 10 * one.Value } : one)],
            Models = [new(slip.Region, null, "cohort")],
        });

        await Worker.RunAsync();

        var forecast = Assert.Single(Worker.Forecasts());
        Assert.Equal((slip.Year, "held"), (forecast.Origin, forecast.Warnings[0].Kind));
        Assert.All(forecast.Groups!, group => Assert.Equal(slip.Year + 1, group.Points[0].Year));
    }

    [Fact]
    public async Task TheSetting_TakesEffectAtTheNextRun_BothWays()
    {
        using var trusting = new TestWorker(Store, hold: false);
        await Worker.SubmitAsync(Jember);
        await Worker.SubmitAsync(Slip);

        await trusting.RunAsync();
        Assert.True(Worker.Forecasts() is [{ Warnings: [{ Kind: "flagged" }], Points: [{ Value: > 20_000_000 }, ..] }]);
        await Worker.RunAsync();
        Assert.True(Worker.Forecasts() is [{ Warnings: [{ Kind: "held" }], Points: [{ Value: < 3_000_000 }, ..] }]);
        var explanation = await Worker.Database.ReadAsync(session => session.ExplanationAsync("jember", "population", 1, 2, _ => true));
        Assert.True(explanation!.Parts is [{ Year: 2018, Held: true }]);
    }

    [Fact]
    public async Task EndedRegion_IsRetractedOnce()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.RunAsync();
        await Worker.SubmitAsync("""{"regions": [{"region": "Jember", "endedIn": 2017, "successors": ["Greater Jember"]}]}""");

        var runs = new[] { await Worker.RunAsync(), await Worker.RunAsync() };

        Assert.Equal([1, 0], runs.Select(run => run.Published));
        Assert.Empty((await Worker.EventsAsync<ForecastPublished>())[^1].Points);
    }

    // Each list is in the order of arrival. A capital is a final count, and a digit the day of its reportedAt.
    [Theory]
    [InlineData("p F p", "F")]
    [InlineData("p F1", "F")]
    [InlineData("F1 p2", "p")]
    [InlineData("p2 F1", "p")]
    [InlineData("F2 p1", "F")]
    [InlineData("q F1 p2", "q")]
    [InlineData("p2 q F1", "q")]
    public async Task ProvisionalCount_ReplacesAFinalOne_OnlyWithALaterDateOfItsOwn(string reports, string stands)
    {
        foreach (var report in reports.Split(' '))
        {
            var status = char.IsUpper(report[0]) ? MeasurementStatus.Final : MeasurementStatus.Provisional;
            await Worker.SubmitAsync(new Submission
            {
                ReportedAt = report.Length > 1 ? DateTimeOffset.UnixEpoch.AddDays(report[1]) : null,
                Measurements = [new("a", "cases", 2020, report[0]) { Status = status }],
            });
        }

        Assert.Equal([stands[0]], await Store.QueryAsync<double>("SELECT value FROM counts"));
    }

    public sealed class OnSqlite() : HoldingTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : HoldingTests(StoreKind.SqlServer);
}
