using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Tells a table's rows of data from its notes, section headings and repeated headers.</summary>
internal sealed class DataRows
{
    private const int MaxFooterRows = 1000;

    private readonly Table table;
    private readonly int[] values;
    private readonly int year;
    private readonly bool mayBeBlank;
    private readonly int[] outline;

    /// <param name="mayBeBlank">Whether a row with a label and only empty cells is data.</param>
    public DataRows(Table table, bool mayBeBlank)
    {
        (this.table, this.mayBeBlank) = (table, mayBeBlank);
        values = [.. table.With(Role.Value).Select(column => column.Index)];
        year = table.With(Role.Year).FirstOrDefault()?.Index ?? -1;

        // In an outline a label is written once, and holds for the rows below that leave it out.
        var mayBeOutline = !table.IsFormal && !table.IsTidy;
        outline =
        [
            .. table.Columns.TakeWhile(column => mayBeOutline && column.Role != Role.Value)
                .SkipLast(1)
                .TakeWhile(column => table.Sample.Count(row => row[column.Index].IsEmpty) >= Math.Max(2, table.Sample.Count / 3.0))
                .Select(column => column.Index),
        ];
    }

    private enum Kind
    {
        Data,
        Note,

        /// <summary>Text where the counts should be, apart from the rows above. It is a footer if no more data follow.</summary>
        Doubtful,
    }

    /// <summary>The rows of data, with the labels of an outline filled in.</summary>
    /// <param name="note">Is given each other row.</param>
    /// <exception cref="InputException">A second table starts below the first.</exception>
    public IEnumerable<Row> Read(Action<Row> note)
    {
        var (labels, filled, doubtful) = (new string[outline.Length], new Row(), new List<Row>());
        var hasHeader = table.Header.Count > 0;
        var (lastLine, isApart, hasData, title) = (0, false, false, 0);
        foreach (var row in table.Body)
        {
            isApart |= lastLine > 0 && row.Line > lastLine + 1;
            lastLine = row.Line;
            var kind = !hasHeader || (row.Filled > 1 && YearText.IsYear(row[year])) ? Kind.Data : KindOf(row, isApart);
            isApart = kind != Kind.Data;
            if (kind == Kind.Note)
            {
                // A header that comes again under a title of its own starts another table, and not the next page of this one.
                if (title > 0 && IsHeaderAgain(row))
                {
                    throw SecondTable(title);
                }

                title = title == 0 && hasData && IsNewTitle(row) ? row.Line : title;
                note(row);
                Carry(row, labels);
            }
            else if (kind == Kind.Doubtful && doubtful.Count < MaxFooterRows)
            {
                doubtful.Add(row.Copy());
            }
            else
            {
                for (var i = 0; i < doubtful.Count; i++)
                {
                    yield return doubtful[i];
                }

                doubtful.Clear();
                (hasData, title) = (true, 0);
                yield return outline.Length == 0 ? row : Filled(row, labels, filled);

                // The caller may have taken the lines that follow it.
                lastLine = row.Line;
            }
        }

        doubtful.ForEach(note);
    }

    private Kind KindOf(Row row, bool isApart)
    {
        // Most rows of a table with years across end here.
        if (year < 0 && values.Length > 1 && IsPlainCount(row[values[0]]) && IsPlainCount(row[values[^1]]))
        {
            return Kind.Data;
        }

        if (mayBeBlank && !isApart && year < 0 && values is [.., var last] && row.Count > last && row.Width <= values[0]
            && !RowKinds.IsNote(row))
        {
            return Kind.Data;
        }

        if (RowKinds.IsNote(row) || row is { Filled: 1, Width: 1 } || IsHeaderAgain(row))
        {
            return Kind.Note;
        }

        if (row.Filled > 1 && YearText.OfCell(row[year]) is not null)
        {
            return Kind.Data;
        }

        if (Array.TrueForAll(values, column => row[column].IsEmpty) || IsTotalOfYears(row))
        {
            return Kind.Note;
        }

        if (RepeatsLabels(row) || (year < 0 && IsNewHeader(row, isApart)))
        {
            throw SecondTable(row.Line);
        }

        var kinds = Array.ConvertAll(values, column => ValueText.Of(row, column).Kind);
        var isLabelled = row.Filled > kinds.Count(kind => kind != ValueKind.Empty);
        return kinds.Contains(ValueKind.Number) ? Kind.Data
            : kinds.Contains(ValueKind.Missing) ? year < 0 && isLabelled ? Kind.Data : Kind.Note
            : isApart ? Kind.Doubtful
            : Kind.Data;
    }

    private static bool IsPlainCount(ReadOnlySpan<char> cell) => Numeral.TryDigits(cell, out _) && !YearText.IsYear(cell);

    private bool IsHeaderAgain(Row row) => table.Header.Any(header =>
        header.Width > 1 && Enumerable.Range(0, header.Width).All(i => header[i].Equals(row[i], StringComparison.OrdinalIgnoreCase)));

    private InputException SecondTable(int line) => Question.Ask(
        table.Sheet.Place(line),
        "a second table starts here, and one is read at a time",
        Suggestion.Numbers("--rows", $"1-{line - 1}"),
        Suggestion.Numbers("--rows", $"{line}-"));

    private bool IsNewTitle(Row row) => row.Filled == 1 && !RowKinds.IsNote(row) && row.Text(row.Width - 1) is var text
        && !RowKinds.IsPageMark(text) && !table.Titles.Contains(text);

    // The same headings over the labels, and others over the counts.
    private bool RepeatsLabels(Row row) => values is [> 0 and var first, ..] && table.Header.Any(header =>
        Enumerable.Range(0, first).All(i => header[i].SequenceEqual(row[i]))
            && Enumerable.Range(0, first).Any(i => RowKinds.IsHeading(row.Text(i))));

    private bool IsTotalOfYears(Row row) => year >= 0
        && (row[year].IsEmpty ? !outline.Contains(year) && row.Texts().Any(SeriesLabel.IsBareTotal)
            : SeriesLabel.IsBareTotal(row.Text(year)) || YearText.IsOpenEnded(row.Text(year)));

    // Counts that look like years do not stand under the table's own heading, nor run 2019, 2020, 2021 after a gap.
    private bool IsNewHeader(Row row, bool isApart)
    {
        if (values.Length == 0 || !Array.TrueForAll(values, column => row[column].IsEmpty || RowKinds.IsYear(row, column)))
        {
            return false;
        }

        var years = values.Where(column => !row[column].IsEmpty).Select(column => YearText.OfCell(row[column])!.Value.Year).ToList();
        var stub = string.Concat(Enumerable.Range(0, values[0]).Select(row.Text));
        return table.Header.Any(header => string.Concat(Enumerable.Range(0, values[0]).Select(header.Text)) == stub)
            || (isApart && years.Count > 1 && years.Zip(years.Skip(1)).All(pair => pair.Second == pair.First + 1));
    }

    /// <returns>How many of the outline's columns the row leaves empty at its start.</returns>
    private int Carry(Row row, string[] labels)
    {
        var empty = 0;
        while (empty < outline.Length && row[empty].IsEmpty)
        {
            empty++;
        }

        for (var i = empty; i < outline.Length; i++)
        {
            labels[i] = row.Text(i);
        }

        return empty;
    }

    private Row Filled(Row row, string[] labels, Row filled)
    {
        var empty = Carry(row, labels);
        filled.Start(row.Line);
        Array.ForEach(labels[..empty], label => filled.Add(label));
        filled.Add(row, empty, row.Count);
        return filled;
    }
}
