using System.Data;
using System.Globalization;
using Dapper;
using Forecaster.Storage.Databases;
using Microsoft.Data.SqlClient;
using Microsoft.Data.Sqlite;

namespace Forecaster.Worker.Tests.Upgrades;

/// <summary>
/// No SQL Server store can be kept as a file. So one of an old format is made by that format's scripts, which are pinned, and is given the
/// rows of the SQLite store that was kept. Both dialects have the same tables.
/// </summary>
internal static class SqlServerCopy
{
    private const string TablesSql =
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT IN ('SchemaVersions', 'sqlite_sequence') ORDER BY rowid";

    public static async Task FillAsync(TestStore store, string sqliteFile)
    {
        await using var source = new SqliteConnection($"Data Source={sqliteFile};Pooling=False");
        var applied = (await source.QueryAsync<string>(Migrator.JournalSql)).ToHashSet();
        var scripts = Migrator.Scripts(store.Database.Dialect).Where(script => applied.Contains(script.Name));
        await store.Database.MigrateAloneAsync(
            builder =>
            {
                Assert.Null(builder.WithScripts(scripts).WithTransaction().WithVariablesDisabled().Build().PerformUpgrade().Error);
                return Task.CompletedTask;
            },
            default);

        await using var target = new SqlConnection($"{store.SqlServer};Pooling=False");
        await target.OpenAsync();
        foreach (var table in await source.QueryAsync<string>(TablesSql))
        {
            await CopyAsync(table, await source.QueryAsync($"SELECT * FROM {table}"), target);
        }
    }

    private static async Task CopyAsync(string table, IEnumerable<object> rows, SqlConnection target)
    {
        Dictionary<string, Type> types;
        await using (var empty = await target.ExecuteReaderAsync($"SELECT * FROM {table} WHERE 1 = 0"))
        {
            types = Enumerable.Range(0, empty.FieldCount).ToDictionary(empty.GetName, empty.GetFieldType);
        }

        // A script may have put in a first row, which the kept store has too.
        await target.ExecuteAsync($"DELETE FROM {table}");
        var hasIdentity = types.ContainsKey("id");
        await (hasIdentity ? target.ExecuteAsync($"SET IDENTITY_INSERT {table} ON") : Task.CompletedTask);
        foreach (var row in rows.Cast<IDictionary<string, object?>>())
        {
            var (names, values) = (row.Keys.Where(name => row[name] is not null).ToList(), new DynamicParameters());
            names.ForEach(name => values.Add(
                name,
                Convert.ChangeType(row[name], types[name], CultureInfo.InvariantCulture),
                types[name] == typeof(DateTime) ? DbType.DateTime2 : null));
            await target.ExecuteAsync(
                $"INSERT INTO {table} ({string.Join(", ", names)}) VALUES ({string.Join(", ", names.Select(name => $"@{name}"))})", values);
        }

        await (hasIdentity ? target.ExecuteAsync($"SET IDENTITY_INSERT {table} OFF") : Task.CompletedTask);
    }
}
