using Dapper;
using Forecaster.Contracts;
using Forecaster.Storage.Databases;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using Microsoft.Data.Sqlite;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

public class ScheduledRunTests(RabbitNode node)
{
    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task DownAcrossSeveralFirings_OneCatchUpRun(StoreKind kind)
    {
        await using var store = await TestStore.CreateAsync(kind);
        var lastMissed = DateTime.UtcNow.Date.AddHours(DateTime.UtcNow.Hour - 12);
        var cron = Cron($"0 {lastMissed.Hour} * * *");
        using (var before = await StartAsync(store, cron))
        {
            Assert.Equal(0, await before.Process.TerminateAsync());
        }

        Assert.Empty(await store.QueryAsync<string>("SELECT run_id FROM runs"));
        await AgeScheduleAsync(store, TimeSpan.FromDays(3));
        using var after = await StartAsync(store, cron);
        await Wait.UntilAsync("it has caught up", async () =>
            (await store.QueryAsync<string>("SELECT run_id FROM runs WHERE completed_at IS NOT NULL")).Count > 0);
        await after.Process.TerminateAsync();

        Assert.Equal([lastMissed], await store.QueryAsync<DateTime>("SELECT due_at FROM runs"));
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task TwoWorkers_StartingTogether_OneRunForEachFiring(StoreKind kind)
    {
        const int Regions = 600;
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        await using var client = await BrokerClient.ConnectAsync(broker);
        string[] arguments = [.. store.Arguments, Broker(broker), Cron("0/3 * * * * ?"), "--horizon", "1"];
        using ServiceProcess one = new(arguments), other = new(arguments);
        await Task.WhenAll(one.UntilReadyAsync(), other.UntilReadyAsync());

        // Enough regions for two parts, so that each run goes through the broker.
        await client.SendAsync(Samples.Regions(Regions));
        await Wait.UntilAsync("three whole runs are done", () => Whole().Count >= 3);

        var (runs, forecasts) = (Whole(), client.Received<ForecastPublished>("forecast.published"));
        Assert.Distinct(runs.Select(run => run.DueAt));
        Assert.All(runs, run => Assert.Equal(0, run.DueAt.Second % 3));
        Assert.All(runs, run => Assert.Equal(Regions, forecasts.Where(f => f.RunId == run.RunId).DistinctBy(f => f.EventId).Count()));
        Assert.All(forecasts, forecast => Assert.Equal(1, forecast.Version));
        Assert.DoesNotContain("could not be shared", one.Process.Output + other.Process.Output);

        List<RunCompleted> Whole() =>
            [.. client.Received<RunCompleted>(Topology.RunCompletedKey).Where(run => run.Published == Regions).Distinct()];
    }

    // On a full disk Quartz cannot record a firing. By default it gives the trigger up for good at the fifth such failure.
    [Fact]
    public async Task FiringsThatCannotBeRecorded_GoOnOnceTheyCan()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store, Cron("* * * * * ?"));
        await ChangeScheduleAsync(store, """
            CREATE TRIGGER on_update BEFORE UPDATE ON QRTZ_FIRED_TRIGGERS BEGIN SELECT RAISE(ABORT, 'full'); END;
            CREATE TRIGGER on_insert BEFORE INSERT ON QRTZ_FIRED_TRIGGERS WHEN NEW.STATE = 'EXECUTING'
            BEGIN SELECT RAISE(ABORT, 'full'); END;
            """);
        await service.UntilLoggedAsync("firings cannot be recorded");
        var before = await CountRunsAsync(store);

        await ChangeScheduleAsync(store, "DROP TRIGGER on_update; DROP TRIGGER on_insert");

        await Wait.UntilAsync("the schedule goes on", async () => await CountRunsAsync(store) > before + 1);
    }

    [Fact]
    public async Task StoppedWhileAFiringWaitsForTheStore_ItsRunIsMadeUp()
    {
        await using var store = await TestStore.CreateAsync();
        var due = DateTime.UtcNow.Date.AddHours(DateTime.UtcNow.Hour - 12);
        var cron = Cron($"0 {due.Hour} * * *");
        using (var first = await StartAsync(store, cron))
        {
            await first.Process.TerminateAsync();
        }

        await AgeScheduleAsync(store, TimeSpan.FromDays(1));

        // An overflow, which the service takes for an outage as it does a lock, but without the wait.
        await store.ExecuteAsync("CREATE TRIGGER fault BEFORE INSERT ON runs BEGIN SELECT abs(-9223372036854775807 - 1); END");
        using (var waiting = new ServiceProcess([.. store.Arguments, cron]))
        {
            await Wait.UntilAsync("the firing waits", () => waiting.Process.Output.Contains("Waiting for SQLite"));
            Assert.Equal(0, await waiting.Process.TerminateAsync());
        }

        await store.ExecuteAsync("DROP TRIGGER fault");
        using var after = await StartAsync(store, cron);

        await Wait.UntilAsync("it has caught up", async () => await CountRunsAsync(store) > 0);
        Assert.Equal([due], await store.QueryAsync<DateTime>("SELECT due_at FROM runs"));
    }

    private static async Task<int> CountRunsAsync(TestStore store) => (await store.QueryAsync<string>("SELECT run_id FROM runs")).Count;

    /// <summary>Leaves Quartz's trigger as it would be had the service stopped so long ago.</summary>
    private static Task AgeScheduleAsync(TestStore store, TimeSpan age) => ChangeScheduleAsync(
        store, $"UPDATE QRTZ_TRIGGERS SET START_TIME = START_TIME - {age.Ticks}, NEXT_FIRE_TIME = NEXT_FIRE_TIME - {age.Ticks}");

    private static async Task ChangeScheduleAsync(TestStore store, string sql)
    {
        await using var file = new SqliteConnection($"Data Source={Path.Combine(store.Folder, "schedule-1.db")};Pooling=False");
        await (store.Database is SqliteDatabase ? file.ExecuteAsync(sql) : store.ExecuteAsync(sql));
    }
}
