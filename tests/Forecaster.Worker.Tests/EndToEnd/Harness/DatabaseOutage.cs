using Microsoft.Data.Sqlite;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Holds a SQLite store's write lock, as a stuck tool or a slow backup would, until it is disposed of.</summary>
internal sealed class DatabaseOutage : IDisposable
{
    private readonly SqliteConnection connection;

    public DatabaseOutage(TestStore store)
    {
        connection = new SqliteConnection($"Data Source={Path.Combine(store.Folder, "forecaster.db")};Pooling=False;Default Timeout=90");
        connection.Open();
        using var command = new SqliteCommand("PRAGMA busy_timeout = 90000; BEGIN EXCLUSIVE", connection);
        command.ExecuteNonQuery();
    }

    public void Dispose() => connection.Dispose();
}
