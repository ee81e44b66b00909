using Forecaster.Storage.Databases;
using Microsoft.Data.SqlClient;
using Microsoft.Data.Sqlite;

namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>Takes a store away from a service: SQLite by holding its write lock, and SQL Server by cutting the line.</summary>
internal sealed class DatabaseOutage : IDisposable
{
    private readonly TestStore store;
    private readonly TcpRelay? relay;
    private SqliteConnection? holder;

    public DatabaseOutage(TestStore store)
    {
        this.store = store;
        Arguments = store.Arguments;
        if (store.Database is SqlServerDatabase sqlServer)
        {
            var settings = new SqlConnectionStringBuilder(sqlServer.ConnectionString);
            var address = settings.DataSource.Replace("tcp:", "").Split(',');
            relay = new TcpRelay(address[0], address is [_, var port] ? int.Parse(port, provider: null) : 1433);
            relay.Mend();
            settings.DataSource = $"127.0.0.1,{relay.Port}";
            Arguments = [$"--ConnectionStrings:Database={settings}"];
        }
    }

    /// <summary>The arguments of a service that is to suffer it.</summary>
    public string[] Arguments { get; }

    public void Begin()
    {
        if (relay is not null)
        {
            relay.Cut();
            return;
        }

        holder = new SqliteConnection($"Data Source={Path.Combine(store.Folder, "forecaster.db")};Pooling=False;Default Timeout=90");
        holder.Open();
        using var command = new SqliteCommand("PRAGMA busy_timeout = 90000; BEGIN EXCLUSIVE", holder);
        command.ExecuteNonQuery();
    }

    public void End()
    {
        relay?.Mend();
        holder?.Dispose();
    }

    public void Dispose()
    {
        relay?.Dispose();
        holder?.Dispose();
    }
}
