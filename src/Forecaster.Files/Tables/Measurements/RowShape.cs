using Forecaster.Files.Cells;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>Finds the lines of a text file whose cells may have slipped into other columns.</summary>
internal sealed class RowShape(Layout layout, Tally tally)
{
    private readonly char? separator = layout.Table.Sheet.Separator;
    private readonly int width = layout.Table.Columns.Count;
    private readonly int lastCount = layout.Counts.Max(column => column.Column.Index);

    // Empty cells at the end count too. Some programs end every line of data with a separator.
    private readonly int usualCells = Math.Max(layout.Table.Columns.Count, layout.Table.Sample.Min(row => (int?)row.Count) ?? 0);

    public (int Column, string Cause)? Fault(Row row) =>
        separator is { } mark && (row.Width > width || row.Count > usualCells || row.Count <= lastCount) ? Misfit(row, mark) : null;

    // The 1 and the 002 of 1,002.
    private static bool IsSplitNumber(Row row, int column) =>
        row[column].Length <= 3 && row[column + 1].Length == 3 && Numeral.TryDigits(row[column], out var first) && first > 0
        && Numeral.TryDigits(row[column + 1], out _);

    private (int, string)? Misfit(Row row, char mark)
    {
        if (row.Width > width || (mark == ',' && IsLonger(row) && layout.Counts.Any(column => IsSplitNumber(row, column.Column.Index))))
        {
            return (row.Width - 1, $"the row has more cells than the header; a name or number with {Separators.Name(mark)} needs quotes");
        }

        if (row.Count > lastCount || layout.Counts.Count == 1)
        {
            return null;
        }

        if (mark == ' ')
        {
            return (row.Width, "the row has fewer cells than the header, and spaces do not show which are empty");
        }

        var place = layout.Table.Sheet.Place(row.Line);
        tally.Doubt("short", $"{place}: the row has fewer cells than the header; the last were taken as missing");
        return null;
    }

    private bool IsLonger(Row row) => row.Count > usualCells && layout.Table.Header.All(header => row.Count > header.Count);
}
