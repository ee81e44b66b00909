using System.Text;
using Forecaster.Contracts;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;
using Microsoft.Extensions.Logging.Abstractions;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Ingestion;

public abstract class IngestionTests(StoreKind kind) : OnStore(kind)
{
    private static readonly DateTimeOffset March = new(2020, 3, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task SameIdAgain_ChangesNothingAndGetsTheSameReceipt()
    {
        var submission = Jember with
        {
            Id = "1",
            Source = "BPS",
            Measurements = [.. Jember.Measurements, new("Jember", "population", 1, 1)],
        };
        var first = await Worker.TrySubmitAsync(submission);
        await Worker.TrySubmitAsync(Population("Jember", 2017, 5));
        var before = await TestWorker.ContentsAsync(Store);

        var again = await Worker.TrySubmitAsync(submission);

        Assert.Equivalent(first, again, strict: true);
        Assert.Equal(before, await TestWorker.ContentsAsync(Store));
        Assert.Equal(2, (await Worker.EventsAsync<SubmissionProcessed>()).Count(receipt => receipt.EventId == first.EventId));
    }

    [Fact]
    public async Task SameIdWithOtherContent_IsAConflict_UnlessTheSourceDiffers()
    {
        await Worker.TrySubmitAsync(Population("a", 2020, 1) with { Id = "1", Source = "x" });

        Assert.Contains("conflict", (await Worker.TrySubmitAsync(Population("a", 2020, 2) with { Id = "1", Source = "x" })).Error);
        Assert.Equal([1], await ValuesAsync());
        Assert.Equal(1, (await Worker.TrySubmitAsync(Population("a", 2020, 2) with { Id = "1", Source = "y" })).Revised);
    }

    [Fact]
    public async Task EqualCountsWithoutAnId_ChangeNothing()
    {
        await Worker.SubmitAsync(Jember);

        Assert.Equal(28, (await Worker.SubmitAsync(Jember)).Unchanged);
        Assert.Equal([1], await Store.QueryAsync<int>("SELECT region_version FROM series UNION SELECT since_version FROM counts"));
        Assert.Single(await Store.QueryAsync<DateTime>("SELECT DISTINCT reported_at FROM counts"));
    }

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(3, 2, 1)]
    [InlineData(1, 3, 2)]
    public async Task Revision_TheLaterReportWins_AndEarlierValuesStay(params int[] order)
    {
        // The third report goes back to the first one's value.
        foreach (var day in order)
        {
            await Worker.SubmitAsync(Population("a", 2019, day == 2 ? 200 : 100) with { ReportedAt = March.AddDays(day) });
        }

        Assert.Equal([100], await ValuesAsync());
        Assert.Contains(200, await Store.QueryAsync<double>("SELECT value FROM superseded_counts"));
    }

    [Fact]
    public async Task Revision_WithoutATime_RanksByArrival()
    {
        await Worker.SubmitAsync(Population("a", 2019, 300));

        Assert.Equal(1, (await Worker.SubmitAsync(Population("a", 2019, 200))).Revised);
        Assert.Contains("did not replace", (await Worker.SubmitAsync(Population("a", 2019, 100) with { ReportedAt = March })).Notes[0]);
        Assert.Equal([200], await ValuesAsync());
    }

    [Fact]
    public async Task Withdrawal_MovesTheOriginBack_AndAnOlderReportCannotUndoIt()
    {
        await Worker.SubmitAsync(Jember);

        await Worker.SubmitAsync(
            new Submission { Measurements = [new("Jember", "population", 2017, null) { Status = MeasurementStatus.Withdrawn }] });
        await Worker.SubmitAsync(Population("Jember", 2017, 5) with { ReportedAt = March });

        Assert.Equal([2016], await Store.QueryAsync<int>("SELECT origin FROM series"));
    }

    [Fact]
    public async Task BadEntries_AreRejectedByIndex_TheRestStored_AndTheBodyKept()
    {
        const string Body = """
            {"measurements": [
              {"region": "a", "indicator": "population", "year": 2001, "value": 1},
              {"region": "a", "indicator": "population", "year": 2002},
              {"region": "a", "indicator": "population", "year": 2003, "value": 3},
              {"region": "A ", "indicator": "population", "year": 2003, "value": 4},
              {"region": "a", "indicator": "population", "year": 2004, "vaule": 5}],
             "models": [{"region": "a", "indicator": "population", "model": "prophet"}]}
            """;

        var receipt = await Worker.TrySubmitAsync(Body);

        Assert.Equal([1, 2, 3, 4, 0], receipt.Rejected.Select(rejection => rejection.Index));
        Assert.Equal(SubmissionList.Models, receipt.Rejected[^1].List);
        Assert.Equal([1], await ValuesAsync());
        var kept = Assert.Single(await Store.Database.ReadAsync(session => session.KeptMessagesAsync(10)));
        Assert.Equal(Encoding.UTF8.GetBytes(Body), await Store.Database.ReadAsync(session => session.KeptBodyAsync(kept.Id)));
    }

    [Fact]
    public async Task KeptMessage_SentAgain_CannotUndoALaterRevision()
    {
        var early = new Submission { Id = "1", Measurements = [new("a", "population", 2026, 1), new("a", "population", 2028, 2)] };
        await Worker.TrySubmitAsync(early);
        await Worker.TrySubmitAsync(Population("a", 2026, 7));
        Worker.Clock.Advance(TimeSpan.FromDays(365));
        var kept = (await Store.Database.ReadAsync(session => session.KeptMessagesAsync(10)))[0];

        await Worker.Ingestor.CommitAsync(
            [IncomingSubmission.From(early, Worker.Clock.GetUtcNow()) with { Resends = kept.Id, ArrivedAt = kept.ReceivedAt }],
            default);

        Assert.Equal([7, 2], await ValuesAsync());
        Assert.Empty(await Store.Database.ReadAsync(session => session.KeptMessagesAsync(10)));
    }

    [Fact]
    public async Task PrunedReceipt_StillMakesARepeatKnown()
    {
        var submission = new Submission { Id = "1", Measurements = [new("a", "population", 2020, 1), new("a", "population", 1, 1)] };
        await Worker.TrySubmitAsync(submission);
        await Worker.TrySubmitAsync(Population("a", 2020, 2));

        Assert.Equal(1, await Store.Database.WriteAsync(session => session.PruneReceiptsAsync(new DateTime(2030, 1, 1))));

        Assert.Equal(1, (await Worker.TrySubmitAsync(submission)).Added);
        Assert.Equal([2], await ValuesAsync());
    }

    [Fact]
    public async Task Regions_AreOneWhateverTheirCaseAndSpaces_AndStayText()
    {
        string[] regions = ["ab", "AB", "AB ", "007", "7", "'); DROP TABLE counts; --", "a\"\\𠮷é", "Habo", "Håbo", new('x', 200)];

        foreach (var (i, region) in regions.Index())
        {
            await Worker.SubmitAsync(Population(region, 2000 + i, 5));
        }

        Assert.Equivalent(regions.Except(["AB", "AB "]), await Store.QueryAsync<string>("SELECT region FROM regions"), strict: true);
        Assert.Equal(regions.Length, (await ValuesAsync()).Count);
    }

    [Fact]
    public async Task ThreeThousandRegions_InOneSubmission()
    {
        var receipt = await Worker.SubmitAsync(Samples.Regions(3000));

        Assert.Equal(3000, receipt.Added);
        Assert.Equal([3000], await Store.QueryAsync<int>("SELECT COUNT(*) FROM series WHERE origin = 2020"));
    }

    [Fact]
    public async Task TwentyWritersAtOnce_ForOneNewRegion_LoseNothing()
    {
        var counts = Jember.Measurements.Take(20).ToList();

        await Task.WhenAll(counts.Select(count => Task.Run(async () =>
        {
            using var writer = new TestWorker(Store);
            Assert.Equal(1, (await writer.SubmitAsync(new Submission { Measurements = [count] })).Added);
        })));

        await using var clean = await TestStore.CreateAsync();
        using var alone = new TestWorker(clean);
        await alone.SubmitAsync(new Submission { Measurements = counts });
        Assert.Equal(await TestWorker.ContentsAsync(clean), await TestWorker.ContentsAsync(Store));
    }

    [Fact]
    public async Task AFailedCommit_LeavesNoCountStateOrEvent()
    {
        await Store.ExecuteAsync("DROP TABLE outbox");

        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Worker.SubmitAsync(Jember));

        Assert.Empty(await TestWorker.ContentsAsync(Store));
        Assert.Empty(await Store.QueryAsync<string>("SELECT submission_key FROM submissions"));
    }

    [Fact]
    public void Fingerprint_OfALargeValue_IsThatOfTheWholeJson() =>
        Assert.Equal(Fingerprint.Of(Samples.Regions(5000)), Fingerprint.OfLarge(Samples.Regions(5000)));

    private Task<List<double>> ValuesAsync() => Store.QueryAsync<double>("SELECT value FROM counts ORDER BY year");

    public sealed class OnSqlite() : IngestionTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : IngestionTests(StoreKind.SqlServer)
    {
        [Fact]
        public async Task NoFreeConnection_IsAnOutage()
        {
            using var database = new SqlServerDatabase(
                $"{((SqlServerDatabase)Store.Database).ConnectionString};Max Pool Size=1;Connect Timeout=3");

            var failure = await database.ReadAsync(_ => Record.ExceptionAsync(() => database.WriteAsync(_ => Task.CompletedTask)).AsTask());

            Assert.True(new StoreGate(database, TimeProvider.System, NullLogger<StoreGate>.Instance).IsOutage(failure!));
        }
    }
}
