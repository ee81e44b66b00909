using Forecaster.Contracts;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Runs;
using static Forecaster.Tests.Samples;

namespace Forecaster.Service.Tests.Forecasting;

public abstract class ForecastRunTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task Version_RisesOnlyWhenTheForecastChanges()
    {
        await Worker.SubmitAsync(Jember);
        var (first, second) = (await Worker.RunAsync(), await Worker.RunAsync());
        await Worker.SubmitAsync(Population("Jember", 2018, 2_440_714));

        var third = await Worker.RunAsync();

        Assert.Equal([(1, 1), (1, 0), (1, 1)], new[] { first, second, third }.Select(run => (run.Published, run.Changed)));
        var published = await Worker.EventsAsync<ForecastPublished>();
        Assert.Equal([(1, 2017), (1, 2017), (2, 2018)], published.Select(forecast => (forecast.Version, forecast.Origin)));
        Assert.Equal(3, published.Select(forecast => forecast.EventId).Distinct().Count());
    }

    [Fact]
    public async Task OnlyChanged_LeavesOutTheRest()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.RunAsync(onlyChanged: true);
        await Worker.SubmitAsync(Population("Lamongan", 2013, 1_200_558));

        await Worker.RunAsync(onlyChanged: true);

        Assert.Equal(["Jember", "Lamongan"], (await Worker.EventsAsync<ForecastPublished>()).Select(forecast => forecast.Region));
    }

    [Fact]
    public async Task AsOf_GivesExactlyWhatWasPublishedThen()
    {
        await Worker.SubmitAsync(Jember);
        var first = await Worker.RunAsync();
        await Worker.SubmitAsync(Population("Jember", 2015, 2_400_000) with { Regions = [new("Jember") { Name = "Kabupaten Jember" }] });
        await Worker.RunAsync();

        // An event is also a change, and has that change's place among all the store's. A listed forecast has none.
        var published = (await Worker.EventsAsync<ForecastPublished>())
            .ConvertAll(one => one with { Sequence = null, Cursor = null, PreviousCursor = null });

        Assert.Empty(Worker.Forecasts(new() { AsOf = first.StartedAt.AddTicks(-10) }));
        Assert.Equivalent(published[..1], Worker.Forecasts(new() { AsOf = first.CompletedAt!.Value }), strict: true);
        Assert.Equivalent(published[1..], Worker.Forecasts(), strict: true);
    }

    [Fact]
    public async Task AllCountsWithdrawn_RetractsTheForecastOnce()
    {
        await Worker.SubmitAsync(Population("a", 2020, 5));
        await Worker.RunAsync();
        await Worker.SubmitAsync(
            new Submission { Measurements = [new("a", "population", 2020, null) { Status = MeasurementStatus.Withdrawn }] });

        await Worker.RunAsync();
        await Worker.RunAsync();

        Assert.Equal([(1, 5), (2, 0)], (await Worker.EventsAsync<ForecastPublished>()).Select(one => (one.Version, one.Points.Count)));
        Assert.Empty(Worker.Forecasts());
    }

    [Fact]
    public async Task FailingSeries_AreRecorded_AndStopNoOther()
    {
        await Worker.SubmitAsync(Jember);
        await Worker.SubmitAsync(new Submission { Measurements = [new("women", "population", 2020, 5) { Sex = Sex.Female }] });
        await Worker.SubmitAsync(Population("unknown", 2020, 5));
        await Worker.SubmitAsync(Population("damaged", 2020, 5));
        await Store.ExecuteAsync("UPDATE series SET model = 'from-the-future' WHERE region_key = 'unknown'");
        await Store.ExecuteAsync("UPDATE series SET state = NULL WHERE region_key = 'damaged'");

        var run = await Worker.RunAsync();

        Assert.Equal((1, 3), (run.Published, run.Failed));
        var failures = await Store.Database.ReadAsync(session => session.RunFailuresAsync(run.RunId, 10));
        Assert.Equal(["damaged", "unknown", "women"], failures.Select(failure => failure.Region));
        Assert.Contains("no model 'from-the-future'", failures[1].Reason);
        Assert.Contains("has no total", failures[2].Reason);
    }

    [Fact]
    public async Task UnreadableRow_FailsOnlyItsOwnFamily()
    {
        await Worker.SubmitAsync(Samples.Regions(5) with { Regions = [new("1") { Parent = "2" }, new("3") { Parent = "4" }] });
        await Store.ExecuteAsync("UPDATE counts SET status = 'damaged' WHERE region_key = '1'");

        var run = await Worker.RunAsync();

        Assert.Equal(["0", "3", "4"], (await Worker.EventsAsync<ForecastPublished>()).Select(forecast => forecast.Region));
        var failures = await Store.Database.ReadAsync(session => session.RunFailuresAsync(run.RunId, 10));
        Assert.Equal(["1", "2"], failures.Select(failure => failure.Region));
        Assert.Contains("damaged", failures[0].Reason);
        Assert.Equal((3, 2, true), (run.Published, run.Failed, run.CompletedAt is not null));
    }

    [Fact]
    public async Task StateFromAnotherVersionOfItsModel_IsReplayed()
    {
        await Worker.SubmitAsync(Jember);
        var right = await TestWorker.ContentsAsync(Store);
        await Store.ExecuteAsync("UPDATE series SET model_version = 0, state = learnt, origin = 1999");

        Assert.Equal(1, (await Worker.RunAsync()).Published);

        Assert.Equal(right, await TestWorker.ContentsAsync(Store));
    }

    [Fact]
    public async Task TwoWorkers_OnOneFiringThatWasCutShort_PublishEachSeriesOnce()
    {
        const int Regions = (2 * ForecastRuns.RegionsInPart) + 1;
        await Worker.SubmitAsync(Samples.Regions(Regions));
        using var other = new TestWorker(Store);
        var firing = new RunRequest("firing", Worker.Clock.GetUtcNow(), Horizon: 1, OnlyChanged: false);
        var started = await Task.WhenAll(new[] { Worker, other }.Select(worker => Task.Run(() => worker.Runs.StartAsync(firing, default))));
        var runId = Assert.Single(started, run => run is not null)!.RunId;
        await Worker.Runs.ForecastPartAsync(runId, 1);

        await Task.WhenAll(new[] { Worker, other }.Select(worker => Task.Run(() => worker.Runs.FinishAsync(runId, default))));

        var published = await Worker.EventsAsync<ForecastPublished>();
        Assert.Equal((Regions, Regions), (published.Count, published.DistinctBy(forecast => forecast.Region).Count()));
        Assert.Equal(Regions, Assert.Single(await Worker.EventsAsync<RunCompleted>()).Published);
        Assert.Equal(Topology.RunCompletedKey, (await Worker.OutboxAsync())[^1].RoutingKey);
        Assert.Equal(Regions, Worker.Forecasts(new ForecastQuery { Limit = 300 }).DistinctBy(forecast => forecast.Region).Count());
    }

    [Fact]
    public async Task EmptyStore_StillCompletesItsRun()
    {
        await Worker.RunAsync();

        Assert.Equal(0, Assert.Single(await Worker.EventsAsync<RunCompleted>()).Published);
    }

    public sealed class OnSqlite() : ForecastRunTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ForecastRunTests(StoreKind.SqlServer);
}
