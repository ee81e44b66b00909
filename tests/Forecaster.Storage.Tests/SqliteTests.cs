using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Tests;

public class SqliteTests
{
    [Fact]
    public async Task Log_ThatGrewDuringALongRead_IsCutBack()
    {
        await using var store = await TestStore.CreateAsync();
        var log = new FileInfo($"{((SqliteDatabase)store.Database).File}-wal");
        await store.Database.ReadAsync(async session =>
        {
            await session.FirstAsync<long>("SELECT COUNT(*) FROM regions");
            await store.ExecuteAsync("INSERT INTO write_probes VALUES (zeroblob(100000000))");
        });
        var grown = new FileInfo(log.FullName).Length;

        await store.Database.ProbeAsync(default);
        await store.Database.ProbeAsync(default);

        Assert.InRange(grown, 100e6, 200e6);
        Assert.InRange(log.Length, 0, 64 * 1024 * 1024);
    }

    [Theory]
    [InlineData("Regions.HoldStore", "EndSql")]
    [InlineData("Regions.HoldStore", "OpenSql")]
    public async Task ARegionsHolds_AreFoundByItsKey_SoUndoingIsLinear(string type, string name)
    {
        await using var store = await TestStore.CreateAsync();
        var sql = (string)typeof(Database).Assembly.GetType($"Forecaster.Storage.{type}")!
            .GetField(name, System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Static)!.GetRawConstantValue()!;
        const string Row = "(SELECT 'a' AS region_key, 1 AS year, '' AS indicator, '' AS sex, '' AS age, 1 AS since_version)";

        var plan = await store.QueryAsync<(long, long, long, string Step)>(
            $"EXPLAIN QUERY PLAN {sql.Replace("@hold_rows", Row).Replace("@region_key_rows", Row)}");

        Assert.Contains(plan, one => one.Step.Contains("(region_key=?"));
    }
}
