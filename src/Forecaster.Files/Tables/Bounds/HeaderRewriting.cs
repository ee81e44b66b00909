using System.Globalization;
using System.Text.RegularExpressions;
using Forecaster.Files.Cells;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Rewrites two kinds of header that would pass for data into the usual kind.</summary>
internal static partial class HeaderRewriting
{
    private const int Head = 20;

    public static Sheet Apply(Sheet sheet)
    {
        var head = sheet.Rows.Take(Head).Select(row => row.Copy()).ToList();
        return (DescribedSeries(head) ?? DottedMonths(head)) is var (rows, lastLine)
            ? sheet with { Rows = rows.Concat(sheet.Rows.Where(row => row.Line > lastLine)) }
            : sheet;
    }

    /// <summary>
    /// A time-series workbook, such as Australia's, has rows that describe each series between the headings and the dates. Only the unit is
    /// kept of those, and a heading such as <c>Population ; Male ; Victoria ;</c> becomes a row for each of its parts.
    /// </summary>
    private static (List<Row> Rows, int LastLine)? DescribedSeries(List<Row> head)
    {
        var top = head.FindIndex(row => row.Width > 1);
        var described = head.Skip(top + 1).TakeWhile(row => row.Width > 1 && row[0] is [var first, ..] && char.IsLetter(first)
            && !RowKinds.IsYear(row, 0)).ToList();
        if (top < 0 || described.Count(row => Wordings.SeriesProperty().IsMatch(row[0])) < 2
            || head.ElementAtOrDefault(top + 1 + described.Count) is not { } next || !RowKinds.IsYear(next, 0))
        {
            return null;
        }

        var parts = Enumerable.Range(1, head[top].Width - 1)
            .Select(column => head[top].Text(column).Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
            .ToList();
        var units = described.Where(row => Words.UnitHeadings.Contains(Phrase.Compact(row.Text(0))))
            .Select(row => row.Texts().Skip(1).Select(unit => unit == "000" ? "thousands" : unit).ToList())
            .Where(cells => cells.Exists(unit => ScaleText.Of(unit) is not null || SeriesLabel.IsRate(unit)));
        var headings = Enumerable.Range(0, parts.Max(one => one.Length))
            .Select(level => parts.ConvertAll(one => one.ElementAtOrDefault(level) ?? ""));
        var levels = units.Concat(headings).ToList();
        var first = described[^1].Line - levels.Count + 1;
        return ([.. head[..top], .. levels.Select((cells, i) => RowOf(first + i, [i == levels.Count - 1 ? "Date" : "", .. cells]))],
            described[^1].Line);
    }

    /// <summary>Korea's tables head a column <c>2023.12</c>, which is December 2023, and looks like a number.</summary>
    private static (List<Row> Rows, int LastLine)? DottedMonths(List<Row> head)
    {
        var at = head.FindIndex(row => row.Filled > 1);
        if (at < 0 || DottedMonth().IsMatch(head[at][0]) || !head[at].Texts().Any(text => DottedMonth().IsMatch(text)))
        {
            return null;
        }

        var cells = Enumerable.Range(0, head[at].Count).Select(head[at].Text).Select(text => DottedMonth().IsMatch(text)
            ? $"{CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(int.Parse(text[^2..], provider: null))} {text[..4]}"
            : text);
        return ([.. head[..at], RowOf(head[at].Line, [.. cells])], head[at].Line);
    }

    private static Row RowOf(int line, List<string> cells)
    {
        var row = new Row();
        row.Start(line);
        cells.ForEach(cell => row.Add(cell));
        return row;
    }

    [GeneratedRegex(@"^(?:19|20)[0-9]{2}\. ?(?:0[1-9]|1[0-2])$")]
    private static partial Regex DottedMonth();
}
