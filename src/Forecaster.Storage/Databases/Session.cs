using System.Data;
using System.Data.Common;
using Dapper;

namespace Forecaster.Storage.Databases;

/// <summary>An open connection, and its transaction if it has one. All SQL is written once, as T-SQL that SQLite can follow.</summary>
internal abstract class Session(DbConnection connection, DbTransaction? transaction, CancellationToken cancellation)
{
    static Session()
    {
        DefaultTypeMap.MatchNamesWithUnderscores = true;

        // Dapper's default is SQL Server's old datetime, which rounds to 3 ms.
        SqlMapper.AddTypeMap(typeof(DateTime), DbType.DateTime2);
        SqlMapper.AddTypeMap(typeof(DateTime?), DbType.DateTime2);
    }

    public async Task<List<T>> QueryAsync<T>(string sql, object? parameters = null) =>
        (await connection.QueryAsync<T>(Command(sql, parameters))).AsList();

    /// <summary>A query's rows, a page at a time as they are asked for. A caller that passes over some gets larger pages next.</summary>
    /// <param name="parameters">For the page after a row, or for the first, with so many rows.</param>
    public async IAsyncEnumerable<T> PagesAsync<T>(string sql, int limit, Func<T?, int, object> parameters)
    {
        for (var (last, isFull) = (default(T), true); isFull; limit = Math.Max(limit, 1000))
        {
            var rows = await QueryAsync<T>(sql, parameters(last, limit));
            isFull = rows.Count == limit;
            foreach (var row in rows)
            {
                yield return last = row;
            }
        }
    }

    public Task<T?> FirstAsync<T>(string sql, object? parameters = null) =>
        connection.QueryFirstOrDefaultAsync<T>(Command(sql, parameters));

    /// <returns>How many rows were changed.</returns>
    public Task<int> ExecuteAsync(string sql, object? parameters = null) => connection.ExecuteAsync(Command(sql, parameters));

    /// <summary>Runs a statement that reads the rows as a table: see <see cref="RowShape{TRow}"/>.</summary>
    /// <returns>How many rows were changed.</returns>
    public abstract Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows);

    /// <summary>Runs a query that reads the rows as a table. The results come in no certain order.</summary>
    public abstract Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows);

    protected virtual string Translate(string sql) => sql;

    private CommandDefinition Command(string sql, object? parameters) =>
        new(Translate(sql), parameters, transaction, cancellationToken: cancellation);
}
