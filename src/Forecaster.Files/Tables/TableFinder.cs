using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>Finds where a sheet's titles end, which rows are its header, and where its data start.</summary>
internal static partial class TableFinder
{
    private const int SampleRows = 1000;
    private const int SampleCells = 200_000;
    private const int LookAhead = 30;
    private const int MaxHeaderRows = 8;

    /// <summary>Null where the sheet has no numbers under a header.</summary>
    public static Table? Find(Sheet sheet)
    {
        var cells = 0;
        var rows = sheet.Rows.TakeWhile((row, i) => i < SampleRows && ((cells += row.Count) < SampleCells || i < LookAhead))
            .Select(row => row.Copy()).ToList();
        var isData = rows.Select((_, i) => IsData(rows, i)).ToList();
        var first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => isData[i] && !IsPreamble(rows, isData, i), -1);
        if (first <= 0)
        {
            return null;
        }

        // Between the header and the data there may be rows with labels only: a section's heading, or a region without counts.
        var firstCount = FirstCountColumn(rows[first]);
        var last = first - 1;
        while (last > 0 && IsLabelsOnly(rows, last, firstCount))
        {
            last--;
        }

        var top = last;
        while (top > 0 && last - top < MaxHeaderRows && !isData[top - 1] && Continues(rows[top - 1], rows[top], firstCount))
        {
            top--;
        }

        var header = rows[top..(last + 1)];
        var sample = rows.Where((_, i) => i >= first && isData[i]).ToList();
        var headerEnd = header[^1].Line;
        var titles = rows[..top].ConvertAll(row => string.Join(": ", row.Texts().Select(text => text.TrimEnd(':')).Distinct()));
        return new Table(sheet, titles, Columns(sheet, header, sample, firstCount), sheet.Rows.Where(row => row.Line > headerEnd), sample)
        {
            Header = header,
        };
    }

    /// <summary>Whether a row's first cell opens as a note does.</summary>
    public static bool IsNote(Row row) => row.Texts().FirstOrDefault() is { } text && NoteStart().IsMatch(text);

    private static bool IsData(List<Row> rows, int index)
    {
        var row = rows[index];
        var values = Enumerable.Range(0, row.Width).Where(column => ValueText.Of(row, column).IsData).ToList();
        if (row.Filled < 2 || IsNumbering(row) || IsAges(row, values) || IsNote(row))
        {
            return false;
        }

        // Years in a row head their columns, unless they are the first of a column of years.
        var years = values.FindAll(column => IsYear(row, column));
        if (years.Count < values.Count || values.Count == 0)
        {
            return values.Exists(column => ValueText.Of(row, column).Kind == ValueKind.Number || row[column] is not ("x" or "X"))
                || (index > 0 && row.Texts().Any(text => text.Length <= 10 && YearText.OfCell(text) is not null) && IsUnderYear(rows, index));
        }

        var below = rows.Skip(index + 1).Take(LookAhead).Where(next => next.Filled > 1 && !IsNote(next)).ToList();
        var isHeaded = rows[..index].TakeLast(LookAhead).Any(above => above.Filled > 1 || above.Width > 1) || !OpensAsHeader(row);
        return isHeaded && (below.Count == 0 || years.Exists(column => 3 * below.Count(next => IsYear(next, column)) > 2 * below.Count))
            && !(OpensAsHeader(row) && years.Count > 1 && row[0].Length > 0);
    }

    private static bool IsUnderYear(List<Row> rows, int index) => Enumerable.Range(0, rows[index].Width).Any(column =>
        Headings.YearRank(rows[index - 1].Text(column)) > 0 && YearText.OfCell(rows[index][column]) is not null)
        && rows[index].Texts().Count(text => YearText.OfCell(text) is not null) == 1;

    // In a header 1.995 would be a year, but nobody writes one so.
    private static bool IsYear(Row row, int column) =>
        row[column] is { Length: >= 4 } text && text[1] is not ('.' or ',' or ' ') && YearText.OfCell(text) is { Year: >= 1500 and <= 2200 };

    private static bool OpensAsHeader(Row row) => row[0].IsEmpty || Headings.RoleOf(row.Text(0), holdsNumbers: true) != Role.Unknown;

    // Yearbooks number their columns (1) (2) (3), which a spreadsheet turns into -1 -2 -3.
    private static bool IsNumbering(Row row) =>
        row.Filled > (row.Texts().First().StartsWith('(') ? 1 : 2) && row.Texts().Select((text, i) => text.Trim('(', ')', '-', '[', ']') == $"{i + 1}").All(fits => fits);

    private static bool IsAges(Row row, List<int> values) => values.Count > 10 && values.Select((column, i) => row.Text(column) == $"{i}").All(fits => fits);

    // "Rows exported, 25" looks like data, but a wider header follows it.
    private static bool IsPreamble(List<Row> rows, List<bool> isData, int index)
    {
        var widest = 0;
        for (var i = index; i < Math.Min(rows.Count - 1, index + LookAhead); i++)
        {
            var isHeader = !isData[i] && isData[i + 1] && !IsNote(rows[i]);
            if (isHeader && (rows[i].Filled > widest || (index == 0 && widest == 2 && rows[i].Filled == 2)))
            {
                return widest <= 3 || index == 0;
            }

            widest = isData[i] ? Math.Max(widest, rows[i].Filled) : widest;
        }

        return false;
    }

    // The counts are the run of numbers at the end of a row, or failing that its first number.
    private static int FirstCountColumn(Row row)
    {
        var start = Enumerable.Range(0, row.Width).First(column => !row[column].IsEmpty);
        return Enumerable.Range(start + 1, row.Width - start - 1).FirstOrDefault(column => ValueText.Of(row, column).IsData, start + 1);
    }

    private static bool IsLabelsOnly(List<Row> rows, int index, int firstCount)
    {
        var row = rows[index];
        var above = rows[..index].TakeLast(LookAhead).LastOrDefault(earlier => earlier.Width > firstCount);
        return above is not null && row.Width <= firstCount && !row.Texts().Any(text => Headings.RoleOf(text, holdsNumbers: true) != Role.Unknown);
    }

    // A title starts at the left edge and has the row to itself.
    private static bool Continues(Row above, Row below, int firstCount) =>
        (above.Line == below.Line - 1 || above.Filled > 2 || (below.Width <= firstCount && above.Width > firstCount) || IsNumbering(below))
        && above.Width > firstCount && !IsNote(above) && !above[0].EndsWith(':')
        && (above.Filled == 1 || above.Texts().Distinct().Count() > 1 || above[0].IsEmpty);

    private static List<Column> Columns(Sheet sheet, List<Row> header, List<Row> sample, int firstCount)
    {
        var levels = header.FindAll(row => !IsNumbering(row) || header.Count == 1);
        var width = header.Max(row => row.Width);

        // One more column may hold the last year's flags.
        width += sample.Exists(row => row[width].Length is > 0 and <= 3 && char.IsLetter(row[width][0])) ? 1 : 0;
        var (columns, spread) = (new List<Column>(), new string[levels.Count]);
        Array.Fill(spread, "");
        for (var index = 0; index < width; index++)
        {
            // A heading spreads to the right over the headings below it, until a new one starts on its level or above.
            var own = levels.ConvertAll(row => Heading(row.Text(index)));
            var (highest, lowest) = (own.FindIndex(text => text.Length > 0), own.FindLastIndex(text => text.Length > 0));
            var follows = index > 0 && !columns[^1].HoldsText && !(columns[^1].HoldsYears && index <= firstCount);
            for (var level = 0; level < levels.Count; level++)
            {
                spread[level] = own[level].Length > 0 || level > highest || !follows ? own[level] : spread[level];
            }

            string[] headings = lowest < 0 ? [.. own] : [.. spread];
            columns.Add(new Column(index, lowest < 0 ? sheet.ColumnName(index) : own[lowest], headings, sample));
            if (lowest < 0 && columns[^1].HoldsText && columns[^1].Mostly(cell => Flags.Of(cell) is not null))
            {
                columns[^1].Role = Role.Status;
            }
        }

        return columns;
    }

    // A year keeps its mark, which may be a flag.
    private static string Heading(string text) => YearText.OfHeading(text) is { Rest: "" } ? text : Phrase.Clean(text);

    [GeneratedRegex("""
        ^(?:[#©*]|\(?[0-9a-z]\)\s|<sup>|```|_{3}
          |(?:data\s)?(?:sources?|sumber(?:\sdata)?|notes?|catatan|keterangan|quelle|stand|källa|fuente|footnotes?|copyright|contact|units?|satuan
            |(?:last\s|latest\s)?(?:updated?|modified)(?:\sdate)?|(?:exported|generated|created|extracted|downloaded|printed)(?:\s(?:on|at|by))?)\s*(?::|$))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex NoteStart();
}
