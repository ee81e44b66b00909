using System.Data.Common;
using Dapper;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Storage.Regions;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Tests;

/// <summary>What only SQL Server does.</summary>
public class SqlServerTests
{
    private static readonly DateTime Noon = new(2026, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task DeadlocksVictim_IsDoneAgain()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer);
        await store.Database.WriteAsync(async session => await LeaseAsync(session, "a") && await LeaseAsync(session, "b"));
        var (holdsA, holdsB, attempts) = (new TaskCompletionSource(), new TaskCompletionSource(), 0);

        await Task.WhenAll(CrossAsync("a", "b", holdsA, holdsB), CrossAsync("b", "a", holdsB, holdsA));

        Assert.Equal(3, attempts);

        Task CrossAsync(string first, string second, TaskCompletionSource mine, TaskCompletionSource other) =>
            store.Database.WriteAsync(async session =>
            {
                Interlocked.Increment(ref attempts);
                await LeaseAsync(session, first);
                mine.TrySetResult();
                await other.Task;
                Assert.True(await LeaseAsync(session, second));
            });

        static Task<bool> LeaseAsync(Session session, string name) => session.TryLeaseAsync(name, "owner", Noon, Noon);
    }

    [Fact]
    public async Task ConnectionLostBetweenTwoCommands_IsAnOutage()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer);

        var failure = await Record.ExceptionAsync(() => store.Database.WriteAsync(async session =>
        {
            await Record.ExceptionAsync(() => KillAsync(store, session));
            await session.ExecuteAsync("DELETE FROM leases");
        }));

        Assert.False(store.Database.IsBadData(Assert.IsType<DbException>(failure, exactMatch: false)));

        // The command that meets the loss fails as it should. It is the next one that SqlClient reports in another way.
        static async Task KillAsync(TestStore store, Session session)
        {
            await using var other = new SqlConnection(((SqlServerDatabase)store.Database).ConnectionString);
            await other.ExecuteAsync($"KILL {await session.FirstAsync<int>("SELECT @@SPID")}");
            await session.ExecuteAsync("DELETE FROM leases");
        }
    }

    [Fact]
    public async Task DatabaseThatWeCreate_ReadsFromSnapshots()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer);

        var isOn = await store.QueryAsync<bool>("SELECT is_read_committed_snapshot_on FROM sys.databases WHERE name = DB_NAME()");

        Assert.Equal([true], isOn);
        Assert.Null(await store.Database.AdviceAsync(default));
    }

    [Fact]
    public async Task QuartzsConnections_CountRows_AfterAnotherUserOfThePoolDidNot()
    {
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer);
        await store.ExecuteAsync("SET NOCOUNT ON");

        await using var connection = await ((SqlServerDatabase)store.Database).DataSource.OpenConnectionAsync();

        Assert.Equal(0, await connection.ExecuteAsync("DELETE FROM leases"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(40)]
    [InlineData(333)]
    public async Task Rows_AlikeOrNot_AreEachStoredOnce(int years)
    {
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer);
        var record = new RegionRecord("a", "A");
        var expected = Enumerable.Range(1600, years).Select(year => (Year: year, At: year % 7 == 0 ? Noon.AddDays(year) : Noon)).ToList();
        expected.ForEach(one => record.Record(new Count("population", one.Year, 100), new Report(Guid.Empty, one.At), renews: false));
        record.Correct();

        await store.Database.WriteAsync(session => session.SaveRegionsAsync([record]));

        Assert.Equal(expected, await store.QueryAsync<(int, DateTime)>("SELECT year, reported_at FROM counts ORDER BY year"));
    }

    [Fact]
    public async Task AStatement_HasFourTextsAtMost_HoweverManyRows()
    {
        var row = CountRow.From("a", new CountReport(new Count("population", 2000, 1), new Report(Guid.Empty, Noon), 1));
        var texts = new HashSet<string>();

        // Up to one full list, since more would be prepared, which takes a server.
        foreach (var count in Enumerable.Range(1, 400 / RowShape<CountRow>.Columns.Count))
        {
            var rows = Enumerable.Range(0, count).Select(i => row with { SinceVersion = i, Value = i % 2 == 0 ? null : i });
            await foreach (var command in SqlServerStatement<CountRow>.CommandsAsync(sql => new SqlCommand(sql), "@count_rows", rows))
            {
                texts.Add(command.CommandText + string.Concat(command.Parameters.Cast<SqlParameter>().Select(p => (p.SqlDbType, p.Size))));
            }
        }

        Assert.InRange(texts.Count, 1, 4);
    }

    [Theory]
    [InlineData(SqlAuthenticationMethod.ActiveDirectoryDefault)]
    [InlineData(SqlAuthenticationMethod.ActiveDirectoryManagedIdentity)]
    [InlineData(SqlAuthenticationMethod.ActiveDirectoryServicePrincipal)]
    [InlineData(SqlAuthenticationMethod.ActiveDirectoryWorkloadIdentity)]
    public void EntraId_HasItsProvider(SqlAuthenticationMethod method) =>
        Assert.True(SqlAuthenticationProvider.GetProvider(method)?.IsSupported(method));
}
