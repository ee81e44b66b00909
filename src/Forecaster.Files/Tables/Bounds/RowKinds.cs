using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Tells rows of data from titles, headers and notes, before anything is known of the columns.</summary>
internal static partial class RowKinds
{
    public const int LookAhead = 30;

    /// <summary>Whether a row opens as a note does, and has no more numbers than a note would.</summary>
    public static bool IsNote(Row row)
    {
        var text = row.Texts().FirstOrDefault() ?? "";
        var allowed = Wordings.NoteStart().IsMatch(text) ? 1 : NoteMark().IsMatch(text) ? 0 : -1;
        return allowed >= 0
            && Enumerable.Range(0, row.Width).Count(column => ValueText.Of(row, column).Kind == ValueKind.Number) <= allowed;
    }

    /// <summary>Whether a line only says that the table goes on.</summary>
    public static bool IsPageMark(string text) => !text.Any(char.IsLetter) || Wordings.PageMark().IsMatch(text);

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
        if (IsInColumnOfDates(row, [.. above.TakeLast(1), .. below.Take(1)])
            || (above is [.., var header] && FillsHeader(row, years, header)))
        {
            return true;
        }

        var isHeaded = above.Exists(earlier => earlier.Width > 1) || !OpensAsHeader(row);
        return isHeaded && !(IsHeading(row.Text(0)) && years.Count > 1)
            && (below.Count == 0 || years.Exists(column => 3 * below.Count(next => IsYear(next, column)) > 2 * below.Count));
    }

    // "Mid-2008, 1517" with another date above or below it has its year already, so 1517 is a count.
    private static bool IsInColumnOfDates(Row row, List<Row> neighbours) =>
        Enumerable.Range(0, row.Width).Any(column => IsDate(row, column) && neighbours.Exists(other => IsDate(other, column)));

    private static bool IsDate(Row row, int column) => !ValueText.Of(row, column).IsData && IsYear(row, column);

    // "Ajung, 2024, 2007" under "District, Male, Female" is data. Over a run of years, one heading would stand for them all.
    private static bool FillsHeader(Row row, List<int> years, Row header) =>
        IsHeading(header.Text(0)) && !OpensAsHeader(row) && years[0] > 0 && row[0][0] is not ('(' or '[')
        && !row[0].SequenceEqual(header[0])
        && years.Select(header.Text).Where(heading => heading.Length > 0 && !IsHeading(heading)).Distinct().Count() == years.Count;

    private static bool IsUnderYear(Row row, Row above) =>
        Enumerable.Range(0, row.Width).Where(column => IsYear(row, column)).ToList() is [var only]
        && Headings.RoleOf(above.Text(only), holdsNumbers: true) == Role.Year;

    private static bool OpensAsHeader(Row row) => row[0].IsEmpty || IsHeading(row.Text(0));

    private static bool IsAges(Row row, List<int> values) =>
        values.Count > 10 && values.Select((column, i) => row.Text(column) == $"{i}").All(fits => fits);

    [GeneratedRegex(@"^(?:[#©*]|\(?[0-9a-z]\)\s|<sup>|```|_{3})")]
    private static partial Regex NoteMark();
}
