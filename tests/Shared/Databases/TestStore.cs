using Forecaster.Storage.Databases;
using Microsoft.Data.SqlClient;

namespace Forecaster.Tests;

public enum StoreKind
{
    Sqlite,
    SqlServer,
}

/// <summary>A new, empty store that goes when the test ends.</summary>
internal sealed class TestStore : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    private TestStore(string? sqlServer)
    {
        SqlServer = sqlServer;
        Database = Connect();
    }

    /// <summary>Its connection string. Null for SQLite.</summary>
    public string? SqlServer { get; }

    public Database Database { get; }

    public string Folder => folder["data"];

    /// <summary>The arguments that point a command at this store.</summary>
    public string[] Arguments => SqlServer is null ? ["--data", Folder] : [$"--ConnectionStrings:Database={SqlServer}"];

    /// <summary>Skips the test where it asks for SQL Server and there is none.</summary>
    public static async Task<TestStore> CreateAsync(StoreKind kind = StoreKind.Sqlite, bool migrate = true)
    {
        var store = new TestStore(kind == StoreKind.Sqlite
            ? null
            : new SqlConnectionStringBuilder(await SqlServerForTests.ConnectionStringAsync())
            {
                InitialCatalog = $"forecaster_test_{Guid.NewGuid().ToString("N")[..12]}",
            }.ConnectionString);
        await (migrate ? Migrator.MigrateAsync(store.Database, default) : Task.CompletedTask);
        return store;
    }

    /// <summary>The store as another process would have it.</summary>
    public Database Connect() => SqlServer is null ? new SqliteDatabase(Folder) : new SqlServerDatabase(SqlServer);

    public Task<List<T>> QueryAsync<T>(string sql) => Database.ReadAsync(session => session.QueryAsync<T>(sql));

    public Task ExecuteAsync(string sql) => Database.WriteAsync(session => session.ExecuteAsync(sql));

    public async ValueTask DisposeAsync()
    {
        Database.Dispose();
        folder.Dispose();
        if (SqlServer is not null)
        {
            await SqlServerForTests.DropAsync(new SqlConnectionStringBuilder(SqlServer).InitialCatalog);
        }
    }
}
