using System.Globalization;

namespace Forecaster.Files.Output;

internal enum RowFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>An output that a person reads, and that lays out tables itself.</summary>
internal interface IScreen
{
    void Show(Rows rows);
}

/// <summary>Rows to print. They are written as they come, so there may be millions.</summary>
/// <param name="Columns">In camelCase.</param>
/// <param name="Values">
/// Each cell is text, a number, a boolean, a time or null. JSON also nests dictionaries. A row's array may be filled again for the next
/// row, so whoever keeps rows takes them from <see cref="Pages"/>.
/// </param>
internal sealed record Rows(IReadOnlyList<string> Columns, IEnumerable<object?[]> Values)
{
    /// <summary>The columns that a narrow screen keeps first. Those that are listed together are kept together.</summary>
    public IReadOnlyList<string[]> Essentials { get; init; } = [];

    /// <summary>Changes a row for a table, which a person reads and no program does.</summary>
    public Func<object?[], object?[]>? InTable { get; init; }

    /// <summary>Copies of the rows, so many at a time.</summary>
    public IEnumerable<object?[][]> Pages(int size) => Values.Select(row => row.ToArray()).Chunk(size);

    /// <summary>Whether a person sees its digits grouped. A year or a version is an int, and never that large.</summary>
    public static bool IsGrouped(int number) => number is <= -10_000 or >= 10_000;

    /// <summary>A cell as text, the same in every locale.</summary>
    public static string Text(object? cell) => cell switch
    {
        null => "",
        bool flag => flag ? "true" : "false",
        DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture),
        IReadOnlyDictionary<string, object> pairs => string.Join("; ", pairs.Select(pair => $"{pair.Key}={Text(pair.Value)}")),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>Those that have something in them. JSON has no word for a number that is not finite.</summary>
    public IEnumerable<(string Column, object? Value)> Cells(object?[] row) =>
        Columns.Zip(row).Where(cell => cell.Second is not null && (cell.Second is not double number || double.IsFinite(number)));

    public void Write(TextWriter output, RowFormat format)
    {
        Action<Rows, TextWriter> write = format switch
        {
            RowFormat.Csv => CsvRows.Write,
            RowFormat.Json => JsonRows.Write,
            _ => output is IScreen screen ? (rows, _) => screen.Show(rows) : TableRows.Write,
        };
        write(format == RowFormat.Table && InTable is not null ? this with { Values = Values.Select(InTable) } : this, output);
        output.Flush();
    }
}
