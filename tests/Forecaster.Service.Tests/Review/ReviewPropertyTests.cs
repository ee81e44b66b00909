using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service.Ingestion;
using static Forecaster.Service.Tests.Review.RandomOffice;

namespace Forecaster.Service.Tests.Review;

/// <summary>Each seed has regions of its own, so a difference names the seed that shows it.</summary>
public abstract class ReviewPropertyTests(StoreKind kind) : OnStore(kind)
{
    private readonly MemoryStore memory = new();

    private IEnumerable<RandomOffice> Offices =>
        Enumerable.Range(1, Kind == StoreKind.Sqlite ? 80 : 6).Select(seed => new RandomOffice(seed));

    [Fact]
    public async Task AnySubmissions_WithSomeUndone_GiveTheForecastsThatTheyGiveWithoutThem()
    {
        foreach (var office in Offices)
        {
            var submissions = Enumerable.Range(0, 9).Select(office.Any).ToList();

            // One is undone at the end, and perhaps another before all have come.
            var (early, late) = (office.Random.Next(9), office.Random.Next(9));
            var receipts = new List<SubmissionProcessed>();
            foreach (var (i, submission) in submissions.Index())
            {
                receipts.Add(await Worker.SubmitAsync(submission));
                await (i == 5 && early <= 5 ? Worker.UndoAsync(receipts[early]) : Task.CompletedTask);
                _ = i == late || (i == early && early <= 5) ? null : memory.Take(submission, Worker.Clock.GetUtcNow());
                Worker.Clock.Advance(TimeSpan.FromSeconds(1));
            }

            await Worker.UndoAsync(receipts[late]);
        }

        await AssertRunEqualsMemoryAsync();
    }

    [Fact]
    public async Task DatedSubmissions_InAnyOrderAndBatches_GiveTheSameHoldsAndForecasts()
    {
        foreach (var office in Offices)
        {
            Submission[] submissions = [office.Family(), .. Enumerable.Range(0, 10).Select(office.Dated)];
            Assert.All(submissions, submission => Assert.Empty(memory.Take(submission, Worker.Clock.GetUtcNow()).Rejected));
            office.Random.Shuffle(submissions);
            foreach (var batch in submissions.Chunk(office.Random.Next(1, 4)))
            {
                await Worker.Ingestor.CommitAsync(
                    [.. batch.Select(one => IncomingSubmission.From(one, Worker.Clock.GetUtcNow()))], default);
            }
        }

        await AssertRunEqualsMemoryAsync();
        Assert.Equal(memory.Holds, await Worker.HoldsAsync());
    }

    private async Task AssertRunEqualsMemoryAsync()
    {
        await Worker.RunAsync();
        var expected = memory.Forecast(5).SelectMany(region => region.Forecasts).Select(forecast => forecast.ToMessage()).ToList();

        Assert.Contains(expected, forecast => forecast.Warnings is [{ Kind: "held" }, ..]);
        Assert.Equal([], Content(expected).Except(Content(Worker.Forecasts())));
        Assert.Equal(expected.Count, Worker.Forecasts().Count);
        Assert.Equal(0, (await Worker.RunAsync()).Changed);
    }

    public sealed class OnSqlite() : ReviewPropertyTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ReviewPropertyTests(StoreKind.SqlServer);
}
