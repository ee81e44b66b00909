using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Tests;

public class MigrationTests
{
    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task WorkersStartingTogether_ApplyEachScriptOnce(StoreKind kind)
    {
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        Assert.False(await Migrator.ExistsAsync(store.Database, default));

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            using var database = store.Connect();
            await Migrator.MigrateAsync(database, default);
        })));

        Assert.Equal(
            Migrator.Scripts(store.Database.Dialect).Select(script => script.Name),
            await store.QueryAsync<string>(Migrator.JournalSql));
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task StoreFromANewerRelease_IsRefused(StoreKind kind)
    {
        await using var store = await TestStore.CreateAsync(kind);
        await store.ExecuteAsync("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('9999_future.sql', '2099-01-01')");

        var refusal = await Assert.ThrowsAsync<StoreRefusedException>(() => Migrator.MigrateAsync(store.Database, default));

        Assert.Contains("newer release (it has migration 9999_future.sql)", refusal.Message);
    }

    [Fact]
    public void BothDialects_HaveTheSameScripts() =>
        Assert.Equal(Migrator.Scripts("Sqlite").Select(script => script.Name), Migrator.Scripts("SqlServer").Select(script => script.Name));
}
