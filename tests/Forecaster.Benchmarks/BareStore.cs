using Dapper;
using Forecaster.Contracts;
using Microsoft.Data.Sqlite;

namespace Forecaster.Benchmarks;

/// <summary>The least that could keep a count: one prepared insert of four columns, as durable as Forecaster's own.</summary>
internal sealed class BareStore : IDisposable
{
    private readonly SqliteConnection connection;

    public BareStore(string path)
    {
        connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        connection.Execute("""
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = FULL;
            CREATE TABLE counts (region TEXT, indicator TEXT, year INTEGER, value REAL, PRIMARY KEY (region, indicator, year)) WITHOUT ROWID
            """);
    }

    public void Insert(IEnumerable<Measurement> counts)
    {
        using var transaction = connection.BeginTransaction();
        using var insert = new SqliteCommand("INSERT INTO counts VALUES (@region, @indicator, @year, @value)", connection, transaction);
        var region = insert.Parameters.Add("@region", SqliteType.Text);
        var indicator = insert.Parameters.Add("@indicator", SqliteType.Text);
        var year = insert.Parameters.Add("@year", SqliteType.Integer);
        var value = insert.Parameters.Add("@value", SqliteType.Real);
        foreach (var count in counts)
        {
            (region.Value, indicator.Value, year.Value, value.Value) = (count.Region, count.Indicator, count.Year, count.Value);
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    public void Dispose() => connection.Dispose();
}
