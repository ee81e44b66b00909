using Dapper;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

/// <summary>
/// Each round trip crosses a network, so a statement takes many rows, in a VALUES list.
/// Table-valued parameters and OPENJSON would take more, but Babelfish 4.2, which this path is tested on, garbles text in both.
/// </summary>
internal sealed class SqlServerSession(SqlConnection connection, SqlTransaction? transaction, CancellationToken cancellation)
    : Session(connection, transaction, cancellation)
{
    private readonly SqlConnection connection = connection;
    private readonly SqlTransaction? transaction = transaction;
    private readonly CancellationToken cancellation = cancellation;

    public override async Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows)
    {
        var changed = 0;
        await foreach (var command in SqlServerStatement<TRow>.CommandsAsync(Create, sql, rows))
        {
            changed += await command.ExecuteNonQueryAsync(cancellation);
        }

        return changed;
    }

    public override async Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows)
    {
        var results = new List<T>();
        await foreach (var command in SqlServerStatement<TRow>.CommandsAsync(Create, sql, rows))
        {
            await using var reader = await command.ExecuteReaderAsync(cancellation);
            var parse = reader.GetRowParser<T>();
            while (await reader.ReadAsync(cancellation))
            {
                results.Add(parse(reader));
            }
        }

        return results;
    }

    private SqlCommand Create(string sql) => new(sql, connection, transaction);
}
