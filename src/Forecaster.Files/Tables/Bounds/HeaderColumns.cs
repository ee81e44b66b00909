using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Gives each column its headings from a header of one or more rows.</summary>
internal static class HeaderColumns
{
    /// <param name="sections">The rows among the data that have labels only. A column may have all its labels there.</param>
    /// <param name="firstCount">The first column with a number, other than the leftmost.</param>
    public static List<Column> Of(Sheet sheet, List<Row> header, List<Row> sample, List<Row> sections, int firstCount)
    {
        var levels = header.FindAll(row => !RowKinds.IsNumbering(row) || header.Count == 1);
        var width = header.Max(row => row.Width);

        // One more column may hold the last year's marks.
        width += sample.Exists(row => row[width].Length is > 0 and <= 3 && char.IsLetter(row[width][0])) ? 1 : 0;
        var (columns, spread) = (new List<Column>(), levels.ConvertAll(_ => ""));
        for (var index = 0; index < width; index++)
        {
            // A heading spreads to the right over the headings below it, until a new one starts on its level or above.
            var own = levels.ConvertAll(row => Heading(row.Text(index)));
            var (highest, lowest) = (own.FindIndex(text => text.Length > 0), own.FindLastIndex(text => text.Length > 0));
            var follows = index > 0 && (!columns[^1].HoldsText || columns[^1].Role == Role.Status)
                && !(columns[^1].HoldsYears && index <= firstCount);
            for (var level = 0; level < levels.Count && lowest >= 0; level++)
            {
                spread[level] = level < highest && follows && !Contradicts(spread[level], own[highest]) ? spread[level] : own[level];
            }

            var cells = index < firstCount && sample.TrueForAll(row => row[index].IsEmpty) ? sections : sample;
            var column = new Column(index, lowest < 0 ? sheet.ColumnName(index) : own[lowest], [.. lowest < 0 ? own : spread], cells);
            var isMarks = lowest < 0 && index > firstCount && column.HoldsText && column.Mostly(cell => StatusMarks.Of(cell) is not null);
            column.Role = isMarks ? Role.Status : Role.Unknown;
            columns.Add(column);
        }

        return columns;
    }

    // A year keeps what follows it, which may be a status mark.
    private static string Heading(string text) => YearText.OfHeading(text) is { Rest: "" } ? text : Phrase.Clean(text);

    // "Population (thousands)" does not stand over "TB cases", whose own cell above is merely empty.
    private static bool Contradicts(string upper, string lower) =>
        SeriesLabel.Of(upper).Indicator is { } first && SeriesLabel.Of(lower).Indicator is { } second && first != second;
}
