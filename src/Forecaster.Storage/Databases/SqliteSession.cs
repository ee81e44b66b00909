using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Forecaster.Storage.Databases;

/// <summary>SQLite has no round trips to save, so a prepared statement run for each row is its quickest way.</summary>
internal sealed class SqliteSession(SqliteConnection connection, SqliteTransaction transaction, CancellationToken cancellation)
    : Session(connection, transaction, cancellation)
{
    private readonly SqliteTransaction transaction = transaction;

    public override Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows)
    {
        var changed = 0;
        ForEach(sql, rows, command => changed += command.ExecuteNonQuery());
        return Task.FromResult(changed);
    }

    public override Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows)
    {
        var results = new List<T>();
        Func<DbDataReader, T>? parse = null;
        ForEach(sql, rows, command =>
        {
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                results.Add((parse ??= reader.GetRowParser<T>())(reader));
            }
        });
        return Task.FromResult(results);
    }

    protected override string Translate(string sql) =>
        sql.Replace("OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY", "LIMIT @limit", StringComparison.Ordinal);

    private void ForEach<TRow>(string sql, IEnumerable<TRow> rows, Action<SqliteCommand> run)
    {
        var columns = RowShape<TRow>.Columns;
        var oneRow = $"(SELECT {string.Join(", ", columns.Select(column => $"@{column.Name} AS {column.Name}"))})";
        var text = sql.Replace($"@{RowShape<TRow>.Name}", oneRow, StringComparison.Ordinal);
        using var command = new SqliteCommand(text, transaction.Connection, transaction);
        SqliteParameter[] parameters = [.. columns.Select(column => command.Parameters.AddWithValue($"@{column.Name}", null))];
        foreach (var row in rows)
        {
            for (var i = 0; i < parameters.Length; i++)
            {
                parameters[i].Value = columns[i].Read(row) ?? DBNull.Value;
            }

            run(command);
        }
    }
}
