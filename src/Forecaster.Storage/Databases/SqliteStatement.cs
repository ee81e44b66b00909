using System.Globalization;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace Forecaster.Storage.Databases;

/// <summary>
/// A prepared write, run once for each row. Rows mostly repeat the one before, in their region, indicator, time and so on,
/// and this binds only what differs. A <see cref="SqliteCommand"/> would look up and bind every parameter afresh.
/// </summary>
internal sealed class SqliteStatement<TRow> : IDisposable
{
    private readonly object?[] bound = new object?[RowShape<TRow>.Columns.Count];
    private readonly (RowColumn<TRow> Column, int Index)[] parameters;
    private readonly sqlite3 database;
    private readonly sqlite3_stmt statement;

    /// <param name="sql">Its parameters are named after columns of the row.</param>
    public SqliteStatement(SqliteConnection connection, string sql)
    {
        database = connection.Handle!;
        Check(sqlite3_prepare_v2(database, sql, out statement));
        var named = RowShape<TRow>.Columns.Select(column => (column, Index: sqlite3_bind_parameter_index(statement, $"@{column.Name}")));
        parameters = [.. named.Where(parameter => parameter.Index > 0)];
    }

    /// <returns>How many rows were changed.</returns>
    public int Execute(TRow row)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            var value = parameters[i].Column.Read(row);
            if (!Equals(value, bound[i]))
            {
                Check(Bind(parameters[i].Index, bound[i] = value));
            }
        }

        Check(sqlite3_step(statement));
        sqlite3_reset(statement);
        return sqlite3_changes(database);
    }

    public void Dispose() => statement.Dispose();

    private int Bind(int index, object? value) => value switch
    {
        null => sqlite3_bind_null(statement, index),
        string text => sqlite3_bind_text(statement, index, text),
        int number => sqlite3_bind_int(statement, index, number),
        long number => sqlite3_bind_int64(statement, index, number),
        double number => sqlite3_bind_double(statement, index, number),
        bool truth => sqlite3_bind_int(statement, index, truth ? 1 : 0),
        byte[] bytes => sqlite3_bind_blob(statement, index, bytes),

        // As Microsoft.Data.Sqlite writes it, since the two are compared as text.
        DateTime time => sqlite3_bind_text(statement, index, time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)),
        _ => throw new NotSupportedException($"A {value.GetType().Name} has no SQL type here."),
    };

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, database);
}
