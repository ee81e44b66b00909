using System.Globalization;
using Forecaster.Core;

namespace Forecaster.Files.Output;

/// <summary>Aligned columns for people to read. Columns with nothing in them are left out.</summary>
internal static class TableRows
{
    // Widths are measured a page at a time, so that a long table never has to fit in memory.
    private const int PageRows = 10_000;

    public static void Write(Rows rows, TextWriter output)
    {
        foreach (var page in rows.Pages(PageRows))
        {
            var cells = page.Select(values => Array.ConvertAll(values, Text)).ToList();
            var columns = rows.Columns
                .Select((name, i) => (Index: i, Name: name, Width: cells.Max(row => row[i].Length), IsNumeric: IsNumeric(page, i)))
                .Where(column => column.Width > 0)
                .ToList();
            foreach (var row in cells.Prepend([.. rows.Columns]))
            {
                var padded = columns.Select(c => Pad(row[c.Index], Math.Max(c.Width, c.Name.Length), c.IsNumeric));
                output.WriteLine(string.Join("  ", padded).TrimEnd());
            }
        }
    }

    private static bool IsNumeric(object?[][] page, int column) =>
        Array.TrueForAll(page, row => row[column] is null or int or long or double);

    private static string Pad(string text, int width, bool right) => right ? text.PadLeft(width) : text.PadRight(width);

    private static string Text(object? cell) => cell switch
    {
        // Seven figures are plenty to read, but no whole person is rounded away.
        double number => number.ToString(Math.Abs(number) is >= 1e6 and < 1e15 ? "0" : "G7", CultureInfo.InvariantCulture),
        _ => UserText.Printable(Rows.Text(cell)),
    };
}
