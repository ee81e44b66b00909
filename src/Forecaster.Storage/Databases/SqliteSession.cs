using System.Collections.Concurrent;
using System.Data.Common;
using System.Text.RegularExpressions;
using Dapper;
using Microsoft.Data.Sqlite;

namespace Forecaster.Storage.Databases;

/// <summary>SQLite has no round trips to save, so a prepared statement run for each row is its quickest way.</summary>
internal sealed partial class SqliteSession(SqliteConnection connection, SqliteTransaction transaction, CancellationToken cancellation)
    : Session(connection, transaction, cancellation)
{
    private static readonly ConcurrentDictionary<string, string> OneRowStatements = [];

    private readonly SqliteConnection connection = connection;
    private readonly SqliteTransaction transaction = transaction;

    public override Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows)
    {
        using var row = rows.GetEnumerator();
        if (!row.MoveNext())
        {
            return Task.FromResult(0);
        }

        using var statement = new SqliteStatement<TRow>(connection, OneRowStatements.GetOrAdd(sql, ForOneRow<TRow>));
        var changed = 0;
        do
        {
            changed += statement.Execute(row.Current);
        }
        while (row.MoveNext());

        return Task.FromResult(changed);
    }

    public override Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows)
    {
        var columns = RowShape<TRow>.Columns;
        using var command = new SqliteCommand(OneRowStatements.GetOrAdd(sql, ForOneRow<TRow>), connection, transaction);
        SqliteParameter[] parameters = [.. columns.Select(column => command.Parameters.AddWithValue($"@{column.Name}", null))];
        var results = new List<T>();
        Func<DbDataReader, T>? parse = null;
        foreach (var row in rows)
        {
            for (var i = 0; i < parameters.Length; i++)
            {
                parameters[i].Value = columns[i].Read(row) ?? DBNull.Value;
            }

            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                results.Add((parse ??= reader.GetRowParser<T>())(reader));
            }
        }

        return Task.FromResult(results);
    }

    protected override string Translate(string sql) => sql
        .Replace("OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY", "LIMIT @limit", StringComparison.Ordinal)
        .Replace("DATALENGTH(", "LENGTH(", StringComparison.Ordinal);

    private static string ForOneRow<TRow>(string sql)
    {
        // UPDATE … FROM would build a temporary table each time, and DELETE has no such form, so the row's columns become parameters.
        if (UpdateFrom().Match(sql) is { Success: true } update)
        {
            sql = Regex.Replace(sql.Remove(update.Index, update.Length), $@"\b{update.Groups["alias"].Value}\.", "@");
        }

        // Any failure rolls the whole transaction back. OR FAIL spares each execution a journal for undoing it alone.
        var oneRow = $"(SELECT {string.Join(", ", RowShape<TRow>.Columns.Select(column => $"@{column.Name} AS {column.Name}"))})";
        return Verb().Replace(sql, "$0 OR FAIL").Replace($"@{RowShape<TRow>.Name}", oneRow, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"(?<=^(UPDATE|DELETE)\s.*)FROM @\w+ (?<alias>\w+)(?=\s+WHERE)", RegexOptions.Singleline)]
    private static partial Regex UpdateFrom();

    [GeneratedRegex("^(INSERT|UPDATE)")]
    private static partial Regex Verb();
}
