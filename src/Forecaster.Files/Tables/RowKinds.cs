using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>Tells rows of data from titles, headers and notes, before anything is known of the columns.</summary>
internal static partial class RowKinds
{
    public const int LookAhead = 30;

    /// <summary>Whether a row opens as a note does, and has no more numbers than a note would.</summary>
    public static bool IsNote(Row row)
    {
        var text = row.Texts().FirstOrDefault() ?? "";
        var allowed = NoteWord().IsMatch(text) ? 1 : NoteMark().IsMatch(text) ? 0 : -1;
        return allowed >= 0
            && Enumerable.Range(0, row.Width).Count(column => ValueText.Of(row, column).Kind == ValueKind.Number) <= allowed;
    }

    /// <summary>Whether a line only says that the table goes on.</summary>
    public static bool IsPageMark(string text) => !text.Any(char.IsLetter) || PageMark().IsMatch(text);

    /// <summary>Yearbooks number their columns (1) (2) (3), which a spreadsheet turns into -1 -2 -3.</summary>
    public static bool IsNumbering(Row row) =>
        row.Filled > (row.Texts().First().StartsWith('(') ? 1 : 2)
        && row.Texts().Select((text, i) => text.Trim('(', ')', '-', '[', ']') == $"{i + 1}").All(fits => fits);

    /// <summary>Whether a cell is nothing but a word that heads columns.</summary>
    public static bool IsHeading(string text) => Headings.RoleOf(text, holdsNumbers: true) != Role.Unknown;

    /// <summary>In a header 1.995 would be a year, but nobody writes one so.</summary>
    public static bool IsYear(Row row, int column) =>
        row[column] is { Length: >= 4 } text && text[1] is not ('.' or ',' or ' ') && YearText.OfCell(text) is { IsPlausible: true };

    public static bool IsData(List<Row> rows, int index)
    {
        var row = rows[index];
        var values = Enumerable.Range(0, row.Width).Where(column => ValueText.Of(row, column).IsData).ToList();
        if (row.Filled < 2 || IsNumbering(row) || IsAges(row, values) || IsNote(row))
        {
            return false;
        }

        var years = values.FindAll(column => IsYear(row, column));
        if (years.Count < values.Count || values.Count == 0)
        {
            // X and NA may be headings as well as missing values.
            return values.Exists(column => !char.IsLetter(row[column][0])) || (index > 0 && IsUnderYear(row, rows[index - 1]));
        }

        // Years in a row head their columns, unless they are the first of a column of years or stand under such a row.
        var above = rows[Math.Max(0, index - LookAhead)..index];
        if (above is [.., var previous] && years.TrueForAll(column => IsYear(previous, column)) && !OpensAsHeader(row))
        {
            return true;
        }

        var below = rows.Skip(index + 1).Take(LookAhead).Where(next => next.Filled > 1 && !IsNote(next)).ToList();
        var isHeaded = above.Exists(earlier => earlier.Width > 1) || !OpensAsHeader(row);
        return isHeaded && !(IsHeading(row.Text(0)) && years.Count > 1)
            && (below.Count == 0 || years.Exists(column => 3 * below.Count(next => IsYear(next, column)) > 2 * below.Count));
    }

    private static bool IsUnderYear(Row row, Row above) =>
        Enumerable.Range(0, row.Width).Where(column => IsYear(row, column)).ToList() is [var only]
        && Headings.RoleOf(above.Text(only), holdsNumbers: true) == Role.Year;

    private static bool OpensAsHeader(Row row) => row[0].IsEmpty || IsHeading(row.Text(0));

    private static bool IsAges(Row row, List<int> values) =>
        values.Count > 10 && values.Select((column, i) => row.Text(column) == $"{i}").All(fits => fits);

    [GeneratedRegex(@"\b(?:continued|contd?|page|lanjutan|sambungan|halaman|fortsetzung|seite|suite)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PageMark();

    [GeneratedRegex(@"^(?:[#©*]|\(?[0-9a-z]\)\s|<sup>|```|_{3})")]
    private static partial Regex NoteMark();

    [GeneratedRegex("""
        ^(?:\#\s|(?:data\s)?
          (?:sources?|sumber(?:\sdata)?|notes?|catatan|keterangan|quelle|stand|källa|fuente|footnotes?|copyright|contact|units?|satuan
            |(?:last\s|latest\s)?(?:updated?|modified)(?:\sdate)?
            |(?:exported|generated|created|extracted|downloaded|printed)(?:\s(?:on|at|by))?)\s*(?::|$))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex NoteWord();
}
