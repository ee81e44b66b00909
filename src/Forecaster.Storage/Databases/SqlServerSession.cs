using System.Data;
using Dapper;
using Microsoft.Data.SqlClient;
using Microsoft.Data.SqlClient.Server;

namespace Forecaster.Storage.Databases;

/// <summary>Each round trip crosses a network, so any number of rows go in one statement, as a table-valued parameter.</summary>
internal sealed class SqlServerSession(SqlConnection connection, SqlTransaction? transaction, CancellationToken cancellation)
    : Session(connection, transaction, cancellation)
{
    // SqlClient refuses a table with no rows.
    public override async Task<int> ExecuteForAsync<TRow>(string sql, IEnumerable<TRow> rows) =>
        rows.ToList() is { Count: > 0 } list ? await ExecuteAsync(sql, Table(list)) : 0;

    public override async Task<List<T>> QueryForAsync<TRow, T>(string sql, IEnumerable<TRow> rows) =>
        rows.ToList() is { Count: > 0 } list ? await QueryAsync<T>(sql, Table(list)) : [];

    private static DynamicParameters Table<TRow>(List<TRow> rows)
    {
        var parameters = new DynamicParameters();
        parameters.Add(RowShape<TRow>.Name, Records(rows).AsTableValuedParameter(RowShape<TRow>.Name));
        return parameters;
    }

    private static IEnumerable<SqlDataRecord> Records<TRow>(List<TRow> rows)
    {
        var columns = RowShape<TRow>.Columns;
        var record = new SqlDataRecord([.. columns.Select(column => Describe(column.Name, column.Type))]);
        foreach (var row in rows)
        {
            for (var i = 0; i < columns.Count; i++)
            {
                record.SetValue(i, columns[i].Read(row) ?? DBNull.Value);
            }

            yield return record;
        }
    }

    private static SqlMetaData Describe(string name, Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.String => new(name, SqlDbType.NVarChar, SqlMetaData.Max),
        TypeCode.Int32 => new(name, SqlDbType.Int),
        TypeCode.Int64 => new(name, SqlDbType.BigInt),
        TypeCode.Double => new(name, SqlDbType.Float),
        TypeCode.Boolean => new(name, SqlDbType.Bit),
        TypeCode.DateTime => new(name, SqlDbType.DateTime2, precision: 0, scale: 6),
        _ when type == typeof(byte[]) => new(name, SqlDbType.VarBinary, SqlMetaData.Max),
        _ => throw new NotSupportedException($"Column {name} is a {type.Name}, which has no SQL type here."),
    };
}
