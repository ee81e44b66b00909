using System.Data;
using Dapper;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

/// <summary>
/// Each round trip crosses a network, so a statement takes as many rows as its parameters allow, in a VALUES list.
/// Table-valued parameters and OPENJSON would take more, but Babelfish 4.2, which this path is tested on, garbles text in both.
/// </summary>
internal sealed class SqlServerSession(SqlConnection connection, SqlTransaction? transaction, CancellationToken cancellation)
    : Session(connection, transaction, cancellation)
{
    // A command takes fewer than 2,100 parameters, and a VALUES list at most 1,000 rows.
    private const int MostParameters = 1000;

    /// <summary>The statement with a list of parameters, @p0 onwards, in place of its table of rows.</summary>
    public static string Expand<TRow>(string sql, int rows)
    {
        var columns = RowShape<TRow>.Columns;
        var tuples = Enumerable
            .Range(0, rows * columns.Count)
            .Select(i => $"@p{i}")
            .Chunk(columns.Count)
            .Select(row => $"({string.Join(',', row)})");
        var names = string.Join(", ", columns.Select(column => column.Name));
        return sql.Replace(
            $"@{RowShape<TRow>.Name}",
            $"(SELECT {names} FROM (VALUES {string.Join(',', tuples)}) given ({names}))",
            StringComparison.Ordinal);
    }

    public override async Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows)
    {
        var changed = 0;
        foreach (var chunk in Chunks(rows))
        {
            changed += await ExecuteAsync(Expand<TRow>(sql, chunk.Length), new RowParameters<TRow>(chunk));
        }

        return changed;
    }

    public override async Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows)
    {
        var results = new List<T>();
        foreach (var chunk in Chunks(rows))
        {
            results.AddRange(await QueryAsync<T>(Expand<TRow>(sql, chunk.Length), new RowParameters<TRow>(chunk)));
        }

        return results;
    }

    private static IEnumerable<TRow[]> Chunks<TRow>(IEnumerable<TRow> rows) => rows.Chunk(MostParameters / RowShape<TRow>.Columns.Count);

    private sealed class RowParameters<TRow>(TRow[] rows) : SqlMapper.IDynamicParameters
    {
        public void AddParameters(IDbCommand command, SqlMapper.Identity identity)
        {
            foreach (var row in rows)
            {
                foreach (var column in RowShape<TRow>.Columns)
                {
                    var value = column.Read(row);
                    var (type, size) = Describe(column.Type, value);
                    command.Parameters.Add(new SqlParameter($"@p{command.Parameters.Count}", type, size) { Value = value ?? DBNull.Value });
                }
            }
        }

        // Sizes do not follow the values, or the server would compile a plan for each statement.
        private static (SqlDbType Type, int Size) Describe(Type type, object? value) => Type.GetTypeCode(type) switch
        {
            TypeCode.String => (SqlDbType.NVarChar, value is string { Length: > 400 } ? -1 : 400),
            TypeCode.Int32 => (SqlDbType.Int, 0),
            TypeCode.Int64 => (SqlDbType.BigInt, 0),
            TypeCode.Double => (SqlDbType.Float, 0),
            TypeCode.Boolean => (SqlDbType.Bit, 0),
            TypeCode.DateTime => (SqlDbType.DateTime2, 0),
            _ when type == typeof(byte[]) => (SqlDbType.VarBinary, -1),
            _ => throw new NotSupportedException($"A {type.Name} has no SQL type here."),
        };
    }
}
