namespace Forecaster.Files.Cells;

/// <summary>A sheet's cells that are merged downwards. Such a label belongs to each of its rows, and such a count to none.</summary>
internal sealed class Merges
{
    // By column, and then by first line.
    private readonly Dictionary<int, Dictionary<int, int>> lastLines = [];
    private readonly Dictionary<int, ((string, bool) Cell, int LastLine)> above = [];

    public void Add(int column, int line, int lastLine)
    {
        if (lastLine > line)
        {
            (lastLines[column] = lastLines.GetValueOrDefault(column) ?? [])[line] = lastLine;
        }
    }

    /// <summary>Whether a cell only repeats the one above.</summary>
    public bool Covers(int line, int column) => lastLines.ContainsKey(column) && IsWithin(line, lastLines[column]);

    /// <summary>Puts a cell into its row, or the merged one above in place of an empty one. Cells come in the order of the sheet.</summary>
    public void Put(Row row, int column, (string Text, bool IsNumber) cell)
    {
        if (lastLines.TryGetValue(column, out var ranges))
        {
            above[column] = ranges.TryGetValue(row.Line, out var last) ? (cell, last) : above.GetValueOrDefault(column);
            cell = cell.Text == "" && row.Line <= above[column].LastLine ? above[column].Cell : cell;
        }

        while (cell.Text != "" && row.Count <= column)
        {
            row.Add(row.Count == column ? cell.Text : "", row.Count == column && cell.IsNumber);
        }
    }

    private static bool IsWithin(int line, Dictionary<int, int> ranges) => ranges.Any(range => line > range.Key && line <= range.Value);
}
