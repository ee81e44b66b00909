using System.Data;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

/// <summary>A statement with a list of values in place of its table of rows. It is prepared once, and run for each list.</summary>
/// <remarks>
/// The server caches a plan for each text and each set of parameter types. So no type depends on a value, and a statement has
/// four texts at most: lists of three lengths, which are padded, and one for rows that agree in their repeating columns.
/// </remarks>
internal sealed class SqlServerStatement<TRow>
{
    // A command may have 2,100, but a longer list takes longer to compile than its saved round trips are worth.
    private const int MostParameters = 400;

    private static readonly RowColumn<TRow>[] All = [.. RowShape<TRow>.Columns];
    private static readonly RowColumn<TRow>[] Repeating = Array.FindAll(All, column => column.Repeats);
    private static readonly RowColumn<TRow>[] Varying = Array.FindAll(All, column => !column.Repeats);

    private static readonly IEqualityComparer<TRow> Alike = EqualityComparer<TRow>.Create(
        (a, b) => Array.TrueForAll(Repeating, column => Equals(column.Read(a!), column.Read(b!))),
        row => Repeating.Aggregate(0, (hash, column) => HashCode.Combine(hash, column.Read(row))));

    private readonly RowColumn<TRow>[] shared;
    private readonly RowColumn<TRow>[] listed;
    private readonly int length;

    private SqlServerStatement(RowColumn<TRow>[] shared, int length) =>
        (this.shared, listed, this.length) = (shared, [.. All.Except(shared)], length);

    /// <summary>Every form that a statement may take, from the shortest list to the one for rows that are alike.</summary>
    public static IReadOnlyList<SqlServerStatement<TRow>> Forms { get; } =
    [
        new([], 1),
        new([], MostParameters / All.Length / 6),
        new([], MostParameters / All.Length),
        new(Repeating, MostParameters / Varying.Length),
    ];

    /// <summary>Commands that take all the rows between them. Run each one before asking for the next.</summary>
    /// <remarks>Rows stay in order unless their type has repeating columns.</remarks>
    public static IAsyncEnumerable<SqlCommand> CommandsAsync(Func<string, SqlCommand> create, string sql, IEnumerable<TRow> rows)
    {
        var forAlike = Forms[^1];
        var groups = rows.GroupBy(row => row, Alike).ToLookup(group => Repeating is not [] && group.Count() >= forAlike.length / 2);
        var others = groups[false].SelectMany(group => group).ToList();
        var forOthers = Forms.SkipLast(2).FirstOrDefault(form => form.length >= others.Count) ?? Forms[^2];
        return forAlike.CommandsAsync(create, sql, [.. groups[true].SelectMany(group => group.Chunk(forAlike.length))])
            .Concat(forOthers.CommandsAsync(create, sql, [.. others.Chunk(forOthers.length)]));
    }

    public string Expand(string sql)
    {
        var tuples = Enumerable.Range(0, length).Select(row =>
            $"({row},{string.Join(',', listed.Select((_, i) => $"@p{(row * listed.Length) + i}"))})");
        var selected = All.Select(column => $"{(shared.Contains(column) ? "@" : "")}{Collated(column)} AS {column.Name}");
        var names = string.Join(", ", listed.Select(column => column.Name));
        return sql.Replace(
            $"@{RowShape<TRow>.Name}",
            $"(SELECT {string.Join(", ", selected)} FROM (VALUES {string.Join(',', tuples)}) given (line, {names}) WHERE line < @lines)",
            StringComparison.Ordinal);
    }

    // A column of values has the database's collation, and a join with a key that has another may be refused as a conflict.
    // The other columns are left alone: their tables have the database's collation too, and another would keep an index from use.
    private static string Collated(RowColumn<TRow> column) =>
        column.Name is "region_key" or "indicator" ? $"{column.Name} COLLATE Latin1_General_BIN2" : column.Name;

    private static SqlParameter Parameter(string name, RowColumn<TRow> column) => Type.GetTypeCode(column.Type) switch
    {
        // SqlClient would cut longer text short without a word. No such column is as wide, so the server still refuses it.
        TypeCode.String => new(name, SqlDbType.NVarChar, column.IsLongText ? -1 : 1001),
        TypeCode.Int32 => new(name, SqlDbType.Int),
        TypeCode.Int64 => new(name, SqlDbType.BigInt),
        TypeCode.Double => new(name, SqlDbType.Float),
        TypeCode.Boolean => new(name, SqlDbType.Bit),
        TypeCode.DateTime => new(name, SqlDbType.DateTime2, size: 8) { Scale = 6 },
        _ when column.Type == typeof(byte[]) => new(name, SqlDbType.VarBinary, -1),
        _ => throw new NotSupportedException($"A {column.Type.Name} has no SQL type here."),
    };

    private async IAsyncEnumerable<SqlCommand> CommandsAsync(Func<string, SqlCommand> create, string sql, List<TRow[]> lists)
    {
        if (lists is [])
        {
            yield break;
        }

        var cells = Enumerable.Range(0, length * listed.Length)
            .Select(i => (Row: i / listed.Length, Column: listed[i % listed.Length], Name: $"@p{i}"))
            .Concat(shared.Select(column => (Row: 0, Column: column, Name: $"@{column.Name}")))
            .Select(cell => (cell.Row, cell.Column, Parameter: Parameter(cell.Name, cell.Column)))
            .ToArray();
        await using var command = create(Expand(sql));
        command.Parameters.AddRange(Array.ConvertAll(cells, cell => cell.Parameter));
        var lines = command.Parameters.Add("@lines", SqlDbType.Int);
        await (lists.Count > 1 ? command.PrepareAsync() : Task.CompletedTask);
        foreach (var rows in lists)
        {
            lines.Value = rows.Length;
            foreach (var (row, column, parameter) in cells)
            {
                parameter.Value = (row < rows.Length ? column.Read(rows[row]) : null) ?? DBNull.Value;
            }

            yield return command;
        }
    }
}
