using Forecaster.Core;

namespace Forecaster.Files.Cells;

/// <summary>Rows of cells: a text file, one sheet of a workbook, or a cube laid out flat.</summary>
/// <param name="FileName">What messages call the file.</param>
/// <param name="Format">For people to read, such as <c>text separated by semicolons, UTF-8</c>.</param>
/// <param name="Rows">Without the blank ones. Read afresh each time, with one <see cref="Row"/> filled again and again.</param>
internal sealed record Sheet(string FileName, string Format, IEnumerable<Row> Rows)
{
    /// <summary>Null where the file has no sheets.</summary>
    public string? Name { get; init; }

    public bool IsHidden { get; init; }

    public Merges? Merges { get; init; }

    /// <summary>Whether a number's format shows it in thousands or millions, while the cell holds it in full.</summary>
    public bool ShowsScaled { get; init; }

    /// <summary>What parts the cells of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>Whether each row is one value of a cube, which has no lines or columns to point to.</summary>
    public bool IsCube { get; init; }

    /// <summary>How many of the first columns are a single one in the file.</summary>
    public int PackedColumns { get; init; } = 1;

    /// <summary>The file and the sheet, as the start of a message.</summary>
    public string Place() => Name is null ? FileName : $"{FileName}, sheet {UserText.Quote(Name)}";

    /// <summary>A row or a cell, as the start of a message.</summary>
    /// <param name="column">From 0.</param>
    public string Place(int line, int? column = null) => $"{Place()}, {Position(line, column)}";

    /// <summary>A row or a cell, as the program that made the file would show it.</summary>
    public string Position(int line, int? column = null) => IsCube
        ? $"value {line}"
        : $"{(Separator is null ? "row" : "line")} {line}{(column is { } index ? $", column {ColumnName(index)}" : "")}";

    /// <summary>A number from 1 in a text file, and letters in a workbook.</summary>
    public string ColumnName(int column) =>
        Separator is null && Name is not null ? Letters(column) : $"{Math.Max(1, column + 2 - PackedColumns)}";

    private static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}
