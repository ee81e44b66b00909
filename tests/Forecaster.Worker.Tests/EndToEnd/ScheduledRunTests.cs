using Dapper;
using Forecaster.Contracts;
using Forecaster.Storage.Databases;
using Microsoft.Data.Sqlite;
using static Forecaster.Worker.Tests.EndToEnd.ServiceProcess;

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

    /// <summary>Leaves Quartz's trigger as it would be had the service stopped so long ago.</summary>
    private static async Task AgeScheduleAsync(TestStore store, TimeSpan age)
    {
        var sql = $"UPDATE QRTZ_TRIGGERS SET START_TIME = START_TIME - {age.Ticks}, NEXT_FIRE_TIME = NEXT_FIRE_TIME - {age.Ticks}";
        await using var file = new SqliteConnection($"Data Source={Path.Combine(store.Folder, "schedule-1.db")};Pooling=False");
        await (store.Database is SqliteDatabase ? file.ExecuteAsync(sql) : store.ExecuteAsync(sql));
    }
}
