using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Tests;

public abstract class ConcurrencyTests(StoreKind kind)
{
    private static readonly DateTime Noon = new(2026, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task Region_ChangedSinceItWasLoaded_IsAConflictAndLeavesNothing()
    {
        await using var store = await TestStore.CreateAsync(kind);
        await SaveAsync(store, new RegionRecord("a", "A"), 2000);
        var (first, second) = (await LoadAsync(store), await LoadAsync(store));

        await SaveAsync(store, first, 2001);
        await Assert.ThrowsAsync<StoreConflictException>(() => SaveAsync(store, second, 2002));

        Assert.Equal([2000, 2001], await store.QueryAsync<int>("SELECT year FROM counts ORDER BY year"));
    }

    [Fact]
    public async Task Lease_IsHeldByOneOwnerUntilItRunsOut()
    {
        await using var store = await TestStore.CreateAsync(kind);

        bool[] granted = [await LeaseAsync("a", 0), await LeaseAsync("b", 9), await LeaseAsync("a", 9), await LeaseAsync("b", 19)];

        Assert.Equal([true, false, true, true], granted);

        Task<bool> LeaseAsync(string owner, int second) =>
            store.Database.WriteAsync(session =>
                session.TryLeaseAsync("job", owner, Noon.AddSeconds(second), Noon.AddSeconds(second + 10)));
    }

    [Fact]
    public async Task Outbox_KeepsOrderAndTransportsApart()
    {
        await using var store = await TestStore.CreateAsync(kind);
        var events = Enumerable.Range(0, 400).Select(i => new EventRow
        {
            Transport = i % 2 == 0 ? "rabbitmq" : "memory",
            EventId = $"{i}",
            RoutingKey = "key",
            MessageType = "Type",
            CreatedAt = Noon,
            Body = [1],
        });
        await store.Database.WriteAsync(session => session.AddEventsAsync(events));

        await store.Database.WriteAsync(async session =>
            await session.SettleEventsAsync(confirmed: await session.PendingEventsAsync("memory", 1000), refused: []));

        var left = await store.Database.ReadAsync(session => session.PendingEventsAsync("rabbitmq", 1000));
        Assert.Equal(Enumerable.Range(0, 200).Select(i => $"{2 * i}"), left.Select(pending => pending.EventId));
        var status = await store.Database.ReadAsync(StoreStatus.ReadAsync);
        Assert.Equal((200, Noon), (status.OutboxBacklog, status.OldestEventAt));
    }

    [Fact]
    public async Task Outbox_GivesABatchOfAFewMegabytes_AndAnyOneEvent()
    {
        await using var store = await TestStore.CreateAsync(kind);
        int[] megabytes = [9, 3, 3, 3];
        await store.Database.WriteAsync(session => session.AddEventsAsync(megabytes.Select(size => new EventRow
        {
            Transport = "any",
            EventId = "id",
            RoutingKey = "key",
            MessageType = "Type",
            CreatedAt = Noon,
            Body = new byte[size << 20],
        })));

        Assert.Equal((1, 2, 1), (await TakeAsync(), await TakeAsync(), await TakeAsync()));

        Task<int> TakeAsync() => store.Database.WriteAsync(async session =>
        {
            var batch = await session.PendingEventsAsync("any", limit: 1000);
            await session.SettleEventsAsync(confirmed: batch, refused: []);
            return batch.Count;
        });
    }

    private static async Task<RegionRecord> LoadAsync(TestStore store) =>
        (await store.Database.ReadAsync(session => session.LoadRegionsAsync(["a"], _ => Series.Replay)))["a"];

    private static Task SaveAsync(TestStore store, RegionRecord record, int year)
    {
        record.Record(new Count("population", year, 100), new Report(Guid.Empty, Noon), renews: false);
        record.Correct();
        return store.Database.WriteAsync(session => session.SaveRegionsAsync([record]));
    }

    public sealed class OnSqlite() : ConcurrencyTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : ConcurrencyTests(StoreKind.SqlServer);
}
