using System.Net;
using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Two workers take a shuffled load, and hold, confirm and undo, while they, the broker and the database fail.</summary>
public sealed class FaultTests(ITestOutputHelper output) : IDisposable
{
    private const int Years = 25;

    // A node of its own, since this test kills it.
    private readonly RabbitNode node = new();
    private readonly Random random = new(int.Parse(Environment.GetEnvironmentVariable("FORECASTER_FAULT_SEED") ?? "1", provider: null));

    private enum Fault
    {
        KillWorker,
        KillBroker,
        LoseDatabase,
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public Task FiveThousandCounts(StoreKind kind) => SurviveAsync(kind, regions: 200, workerKills: 4, brokerKills: 1);

    [Fact(Explicit = true)]
    public Task HundredThousandCounts() => SurviveAsync(StoreKind.Sqlite, regions: 4000, workerKills: 20, brokerKills: 2);

    public void Dispose() => node.Dispose();

    private async Task SurviveAsync(StoreKind kind, int regions, int workerKills, int brokerKills)
    {
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        using var outage = new DatabaseOutage(store);
        var broker = await node.NewHostAsync();
        var (final, submissions) = Load(regions);
        Fault[] faults =
        [
            .. Enumerable.Repeat(Fault.KillWorker, workerKills),
            .. Enumerable.Repeat(Fault.KillBroker, brokerKills),
            Fault.LoseDatabase,
        ];
        random.Shuffle(faults);
        var mistakes = new Mistakes(regions, faults.Length, lastYear: 2000 + Years - 1);
        string[] arguments = [.. outage.Arguments, Broker(broker), Cron("0/10 * * * * ?"), "--horizon", "2"];
        await (await BrokerClient.ConnectAsync(broker, listen: false)).DisposeAsync();
        ServiceProcess[] workers = [new(arguments), new(arguments)];
        using var mirror = ExampleMirror.CSharp();
        try
        {
            await workers[0].UntilReadyAsync();
            await node.SaveQueuesAsync();
            foreach (var (round, (fault, share)) in faults.Zip(submissions.Chunk((submissions.Length / faults.Length) + 1)).Index())
            {
                // Each fault falls while work is in flight.
                var victim = random.Next(2);
                await workers[victim].UntilReadyAsync();

                // The mirror is off in every third round.
                if (round % 3 == 0)
                {
                    mirror.Start(workers[1 - victim].Url, broker);
                }
                else if (round % 3 == 2)
                {
                    mirror.Kill();
                }

                await using (var office = await BrokerClient.ConnectAsync(broker, listen: false))
                {
                    await Task.WhenAll(mistakes.ToSend(round).Concat(share).Select(office.SendAsync));
                }

                var mending = mistakes.TryMendAsync(workers[victim].Url, round);
                await Task.Delay(random.Next(100));
                output.WriteLine($"{DateTime.UtcNow:O} {fault}, with worker {victim} at {workers[victim].Url}");
                workers[victim] = await StrikeAsync(fault, workers[victim], outage, arguments);
                await mending;
            }

            await Task.WhenAll(workers.Select(worker => worker.UntilReadyAsync()));
            mirror.Start(workers[0].Url, broker);
            await using var reports = await BrokerClient.ConnectAsync(broker);
            await UntilStoredAsync(store, [.. submissions, .. mistakes.All]);
            await mistakes.MendAsync(workers[0].Url);
            await AssertAllIsPublishedAsync(reports, store, [.. submissions, .. mistakes.All], regions);
            await mirror.UntilEqualToAsync(store);
            await using var clean = await TestStore.CreateAsync();
            using var alone = new TestWorker(clean);
            foreach (var counts in final.Concat(mistakes.Remaining).Chunk(50_000))
            {
                await alone.SubmitAsync(new Submission { Measurements = counts });
            }

            Assert.Equal(await TestWorker.ContentsAsync(clean), await TestWorker.ContentsAsync(store));
            const string Held = "SELECT region_key FROM holds WHERE until_version IS NULL ORDER BY region_key";
            Assert.Equal(faults.Length, (await store.QueryAsync<string>(Held)).Count);
            Assert.Equal(await clean.QueryAsync<string>(Held), await store.QueryAsync<string>(Held));
            Assert.Empty(await store.QueryAsync<long>("SELECT id FROM kept_messages"));
        }
        finally
        {
            Array.ForEach(workers, worker => worker.Dispose());
        }
    }

    private static Task UntilStoredAsync(TestStore store, Submission[] submissions) => Wait.UntilAsync(
        "every submission is stored",
        async () => (await store.QueryAsync<int>("SELECT COUNT(*) FROM submissions"))[0] == submissions.DistinctBy(one => one.Id).Count(),
        5 * Wait.Patience);

    /// <summary>The final counts, and submissions that bring them in any order, among earlier values and repeats.</summary>
    private (List<Measurement> Final, Submission[] Submissions) Load(int regions)
    {
        var final = Enumerable.Range(0, regions * Years)
            .Select(i => new Measurement($"r{i / Years}", "population", 2000 + (i % Years), 10_000 + random.Next(500)))
            .ToList();
        var earlier = final.Where(_ => random.Next(10) == 0).Select(count => count with { Value = count.Value + 1000 });
        var pieces = Pieces(final, day: 2).Concat(Pieces(earlier, day: 1)).ToList();
        Submission[] submissions = [.. pieces, .. pieces.Where(_ => random.Next(10) == 0)];
        random.Shuffle(submissions);
        return (final, submissions);

        IEnumerable<Submission> Pieces(IEnumerable<Measurement> counts, int day) => counts.OrderBy(_ => random.Next()).Chunk(10).Select(
            (some, i) => new Submission { Id = $"{day}-{i}", ReportedAt = DateTimeOffset.UnixEpoch.AddDays(day), Measurements = some });
    }

    /// <returns>The worker, or the one that replaces it.</returns>
    private async Task<ServiceProcess> StrikeAsync(Fault fault, ServiceProcess worker, DatabaseOutage outage, string[] arguments)
    {
        switch (fault)
        {
            case Fault.KillWorker:
                worker.Dispose();
                return new ServiceProcess(arguments);
            case Fault.KillBroker:
                node.Kill();
                await node.StartAsync();
                return worker;
            default:
                outage.Begin();
                await worker.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
                outage.End();
                return worker;
        }
    }

    private async Task AssertAllIsPublishedAsync(BrokerClient reports, TestStore store, Submission[] submissions, int regions)
    {
        var ids = submissions.Select(submission => submission.Id!).ToHashSet();
        var patience = 5 * Wait.Patience;
        var storedAt = DateTimeOffset.UtcNow;
        await Wait.UntilAsync("a later run is done", () => Task.FromResult(Runs().Any(run => run.DueAt > storedAt)), patience);
        var started = await store.QueryAsync<(string Id, DateTime DueAt)>("SELECT run_id, due_at FROM runs");
        var due = started.Where(run => run.DueAt <= storedAt.UtcDateTime).Select(run => Guid.Parse(run.Id)).ToHashSet();
        await Wait.UntilAsync(
            "every earlier run is done",
            () => Task.FromResult(due.IsSubsetOf(Runs().Select(run => run.RunId))),
            patience);

        var runs = Runs();
        var forecasts = reports.Received<ForecastPublished>("forecast.published");
        var receipts = reports.Received<SubmissionProcessed>(Topology.SubmissionProcessedKey);
        var byRun = forecasts.DistinctBy(forecast => forecast.EventId).ToLookup(forecast => forecast.RunId);
        Assert.Equal(ids.Order(), receipts.DistinctBy(receipt => receipt.EventId).Select(receipt => receipt.SubmissionId).Order());
        Assert.Equal(
            submissions.SelectMany(one => one.Measurements).DistinctBy(count => (count.Region, count.Year)).Count(),
            receipts.DistinctBy(receipt => receipt.EventId).Sum(receipt => receipt.Added));
        Assert.Distinct(runs.Select(run => run.DueAt));
        Assert.All(runs, run =>
            Assert.Equal(
                (run.Published, run.Published, 0),
                (byRun[run.RunId].Count(), byRun[run.RunId].DistinctBy(f => f.Region).Count(), run.Failed)));
        Assert.Equal(regions, byRun[runs.MaxBy(run => run.DueAt)!.RunId].Count(forecast => forecast.Points.Count > 0));
        var repeated = forecasts.Count - byRun.Sum(run => run.Count());
        output.WriteLine($"{submissions.Length} submissions, {runs.Count} runs, {forecasts.Count} forecasts, {repeated} repeated");

        List<RunCompleted> Runs() => [.. reports.Received<RunCompleted>(Topology.RunCompletedKey).Distinct()];
    }
}
