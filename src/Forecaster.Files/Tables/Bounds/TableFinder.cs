using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Finds where a sheet's titles end, which rows are its header, and where its data start.</summary>
internal static class TableFinder
{
    private const int SampleRows = 1000;
    private const int SampleCells = 100_000;
    private const int MaxHeaderRows = 8;

    /// <summary>Null where the sheet has no numbers under a header.</summary>
    public static Table? Find(Sheet sheet)
    {
        var cells = 0;
        var rows = sheet.Rows.TakeWhile((row, i) => i < SampleRows && ((cells += row.Count) < SampleCells || i < RowKinds.LookAhead))
            .Select(row => row.Copy()).ToList();
        var isData = rows.Select((_, i) => RowKinds.IsData(rows, i)).ToList();
        var first = Enumerable.Range(0, rows.Count).FirstOrDefault(i => isData[i] && !IsPreamble(rows, isData, i), -1);
        if (first <= 0)
        {
            return first == 0 ? YearsAndCounts(sheet, rows) : null;
        }

        var firstCount = FirstCountColumn(rows[first]);
        var last = first - 1;
        while (last > 0 && IsBelowHeader(rows, last, firstCount))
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
        var sections = rows.Where((row, i) => i > last && i < isData.LastIndexOf(true) && !isData[i] && !RowKinds.IsNote(row)).ToList();
        var titles = rows[..top].ConvertAll(row => string.Join(": ", row.Texts().Select(text => text.TrimEnd(':')).Distinct()));
        var columns = HeaderColumns.Of(sheet, header, sample, sections, firstCount);
        var headerEnd = header[^1].Line;
        var table = new Table(sheet, titles, columns, sheet.Rows.Where(row => row.Line > headerEnd), sample) { Header = header };
        return Sections.Add(table, sections);
    }

    // Two columns, of which only the first has years, need no header.
    private static Table? YearsAndCounts(Sheet sheet, List<Row> rows)
    {
        if (!rows.TrueForAll(row => row.Width <= 2 && RowKinds.IsYear(row, 0)) || rows.TrueForAll(row => RowKinds.IsYear(row, 1)))
        {
            return null;
        }

        var header = new Row();
        header.Add("year");
        header.Add("count");
        return new Table(sheet, [], HeaderColumns.Of(sheet, [header], rows, [], 1), sheet.Rows, rows) { Header = [header] };
    }

    // "Rows exported, 25" looks like data, but a wider header follows it.
    private static bool IsPreamble(List<Row> rows, List<bool> isData, int index)
    {
        var widest = 0;
        for (var i = index; i < Math.Min(rows.Count - 1, index + RowKinds.LookAhead); i++)
        {
            var isWider = rows[i].Filled > widest || (widest == 2 && rows[i].Filled == 2 && rows[i].Texts().Any(RowKinds.IsHeading));
            var isLikeHeader = rows[i].Texts().Any(RowKinds.IsHeading) || rows[i][0].IsEmpty || RowKinds.IsYear(rows[i], rows[i].Width - 1);
            var isHeaded =
                rows[..index].Exists(above => above.Filled > 1 && above.Texts().Any(RowKinds.IsHeading) && !RowKinds.IsNote(above));
            if (!isData[i] && isData[i + 1] && !RowKinds.IsNote(rows[i]) && isWider)
            {
                return index == 0 || (widest <= 3 && isLikeHeader && (!isHeaded || rows[i].Filled > widest));
            }

            widest = isData[i] ? Math.Max(widest, rows[i].Filled) : widest;
        }

        return false;
    }

    // The first number after the row's first cell.
    private static int FirstCountColumn(Row row)
    {
        var start = Enumerable.Range(0, row.Width).First(column => !row[column].IsEmpty);
        return Enumerable.Range(start + 1, row.Width - start - 1).FirstOrDefault(column => ValueText.Of(row, column).IsData, start + 1);
    }

    // A section's heading, a region without counts, or one whose counts are unreadable and must not pass for headings.
    private static bool IsBelowHeader(List<Row> rows, int index, int firstCount)
    {
        var row = rows[index];
        var stub = Enumerable.Range(0, row.Width).First(column => !row[column].IsEmpty);
        if (rows[..index].TakeLast(RowKinds.LookAhead).LastOrDefault(earlier => earlier.Width > firstCount) is not { } above)
        {
            return false;
        }

        if (row.Width <= firstCount)
        {
            return !row.Texts().Any(RowKinds.IsHeading) || Headings.RoleOf(above.Text(stub), holdsNumbers: true) == Role.Region;
        }

        var isUnderHeader = above.Line == row.Line - 1 && above.Filled >= row.Filled - 1 && !RowKinds.IsNote(above)
            && (RowKinds.IsHeading(above.Text(stub)) || (above[stub].IsEmpty && RowKinds.IsYear(above, above.Width - 1)));
        var hasHeadings = row.Texts().Any(text => RowKinds.IsHeading(text) || text[0] is '(' or '[' || YearText.OfHeading(text) is not null
            || SexText.Split(text).Sex is not null || SeriesLabel.Of(text).Kind is SeriesKind.Known or SeriesKind.NotCount);
        return stub < firstCount && isUnderHeader && !hasHeadings && !RowKinds.IsNumbering(row) && !above[stub].SequenceEqual(row[stub]);
    }

    // A title starts at the left edge and has the row to itself, though a comma in it may make two cells of it.
    private static bool Continues(Row above, Row below, int firstCount) =>
        (above.Line == below.Line - 1 || (above.Filled > 2 && below[0].IsEmpty) || below.Width <= firstCount || RowKinds.IsNumbering(below))
        && above.Width > firstCount && !RowKinds.IsNote(above) && !above[0].EndsWith(':')
        && (above.Filled == 1 || above.Texts().Distinct().Count() > 1 || above[0].IsEmpty)
        && (above[0].IsEmpty || below[0].IsEmpty || RowKinds.IsNumbering(below) || RowKinds.IsHeading(above.Text(0))
            || above.Filled >= Math.Max(3, below.Filled) || above[0].SequenceEqual(below[0]) || !below.Texts().Any(RowKinds.IsHeading));
}
