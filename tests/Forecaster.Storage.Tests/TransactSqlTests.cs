using System.Reflection;
using System.Text.RegularExpressions;
using Forecaster.Storage.Databases;
using Microsoft.SqlServer.Dac.Model;

namespace Forecaster.Storage.Tests;

/// <summary>Checks every statement against the schema with DacFx, which has SQL Server's own parser and needs no server.</summary>
public partial class TransactSqlTests
{
    // DbUp makes this table itself.
    private const string Journal = "CREATE TABLE SchemaVersions (ScriptName nvarchar(255) NOT NULL)";

    private static readonly Type[] StorageTypes = typeof(Database).Assembly.GetTypes();

    static TransactSqlTests() => Environment.SetEnvironmentVariable("DACFX_TELEMETRY_OPTOUT", "1");

    [Fact]
    public void EveryStatement_FitsTheSchema()
    {
        var statements = StorageTypes
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(field => field.IsLiteral && field.Name.EndsWith("Sql", StringComparison.Ordinal))
            .ToDictionary(field => $"{field.DeclaringType!.Name}_{field.Name}", field => (string)field.GetRawConstantValue()!);
        foreach (var (number, batch) in Batches().Where(batch => ChangesData().IsMatch(batch)).Index())
        {
            statements[$"Migration_{number}"] = batch;
        }

        Assert.InRange(statements.Count, 40, int.MaxValue);
        Assert.All(Validate(statements), Assert.Fail);
    }

    [Theory]
    [InlineData("SELECT no_such_column FROM regions WHERE version = @version", "no_such_column")]
    [InlineData("SELECT region FROM no_such_table", "no_such_table")]
    [InlineData("SELECT r.no_such_column FROM @region_key_rows r", "no_such_column")]
    public void AWrongName_Fails(string statement, string name) =>
        Assert.Contains(Validate(new() { ["wrong"] = statement }), message => message.Contains(name, StringComparison.Ordinal));

    /// <summary>Warnings count too, since a wrong table is no more than that to DacFx.</summary>
    private static List<string> Validate(Dictionary<string, string> statements)
    {
        using var model = new TSqlModel(SqlServerVersion.Sql140, new TSqlModelOptions());
        model.AddObjects(Journal);
        model.AddObjects(Creation().Replace(Schema(), "\nGO\n$0"));

        foreach (var (name, statement) in statements)
        {
            var sql = RowTable().Replace(statement, table => Expand(table.Value));
            var parameters = Parameter().Matches(sql).Select(match => $"{match.Value} int").Distinct(StringComparer.OrdinalIgnoreCase);
            model.AddObjects($"CREATE PROCEDURE {name} {string.Join(", ", parameters)} AS\n{sql}");
        }

        return [.. model.Validate().Select(message => message.ToString())];
    }

    // DacFx takes only what a schema is, so the columns that later scripts add are written into their tables, and a view is the last one.
    private static string Schema()
    {
        var view = Batches().Select(batch => View().Match(batch)).Last(match => match.Success);
        var tables = Batches().Where(batch => !ChangesData().IsMatch(batch) && !View().IsMatch(batch));
        var scripts = string.Join('\n', tables.Append($"CREATE {view}"));
        return AddedColumn().Matches(scripts).Aggregate(AddedColumn().Replace(scripts, ""), (schema, added) =>
            schema.Replace($"CREATE TABLE {added.Groups["table"]} (", $"CREATE TABLE {added.Groups["table"]} ({added.Groups["column"]},"));
    }

    private static IEnumerable<string> Batches() => Migrator.Scripts("SqlServer").SelectMany(script => script.Contents.Split("\nGO\n"));

    private static string Expand(string table)
    {
        var row = StorageTypes.Single(type => $"@{type.Name}s".Equals(table.Replace("_", ""), StringComparison.OrdinalIgnoreCase));
        var forms = typeof(TransactSqlTests).GetMethod(nameof(ShortestAndLast), BindingFlags.Static | BindingFlags.NonPublic)!;
        return (string)forms.MakeGenericMethod(row).Invoke(null, [table])!;
    }

    // Between them they have both ways of giving a column.
    private static string ShortestAndLast<TRow>(string table) =>
        $"({SqlServerStatement<TRow>.Forms[0].Expand(table)} UNION ALL {SqlServerStatement<TRow>.Forms[^1].Expand(table)})";

    [GeneratedRegex(@"^ALTER TABLE (?<table>\w+) ADD (?<column>.*);$", RegexOptions.Multiline)]
    private static partial Regex AddedColumn();

    [GeneratedRegex("^(UPDATE|INSERT) ", RegexOptions.Multiline)]
    private static partial Regex ChangesData();

    [GeneratedRegex(@"VIEW \w+ AS[^;]*;")]
    private static partial Regex View();

    [GeneratedRegex("^CREATE ", RegexOptions.Multiline)]
    private static partial Regex Creation();

    [GeneratedRegex(@"@\w+_rows\b")]
    private static partial Regex RowTable();

    [GeneratedRegex(@"@\w+")]
    private static partial Regex Parameter();
}
