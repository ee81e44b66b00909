using Forecaster.Core;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>Tells a table's rows of data from its notes, section headings and repeated headers.</summary>
internal sealed class DataRows
{
    private readonly Table table;
    private readonly int[] values;
    private readonly int year;
    private readonly int[] outline;

    public DataRows(Table table)
    {
        this.table = table;
        values = [.. table.With(Role.Value).Select(column => column.Index)];
        year = table.With(Role.Year).FirstOrDefault()?.Index ?? -1;

        // In an outline a label is written once, and holds for the rows below that leave it out.
        outline =
        [
            .. table.Columns.TakeWhile(column => table.Header.Count > 0 && column.Role != Role.Value)
                .SkipLast(1)
                .TakeWhile(column => 3 * table.Sample.Count(row => row[column.Index].IsEmpty) >= table.Sample.Count && table.Sample.Count > 2)
                .Select(column => column.Index),
        ];
    }

    /// <summary>The rows of data, with the labels of an outline filled in.</summary>
    /// <param name="note">Is given each other row.</param>
    /// <exception cref="InputException">A second table starts below the first.</exception>
    public IEnumerable<Row> Read(Action<Row> note)
    {
        var (labels, filled) = (new string[outline.Length], new Row());
        var (lastLine, isApart) = (0, false);
        foreach (var row in table.Body)
        {
            isApart |= lastLine > 0 && row.Line > lastLine + 1;
            lastLine = row.Line;
            if (table.Header.Count > 0 && !(year >= 0 && YearText.IsYear(row[year])) && !IsData(row, isApart))
            {
                note(row);
                Carry(row, labels);
                isApart = true;
                continue;
            }

            isApart = false;
            yield return outline.Length == 0 ? row : Filled(row, labels, filled);
        }
    }

    private bool IsData(Row row, bool isApart)
    {
        if (year >= 0 && row.Filled > 1 && YearText.OfCell(row[year]) is not null && !TableFinder.IsNote(row))
        {
            return true;
        }

        if (Array.TrueForAll(values, column => row[column].IsEmpty) || row.Filled == 1 && row.Width == 1)
        {
            return false;
        }

        if (table.Header.Any(header => header.Width == row.Width && Enumerable.Range(0, row.Width).All(i => header[i].SequenceEqual(row[i]))))
        {
            return false;
        }

        if (year < 0 && IsNewHeader(row, isApart))
        {
            throw Question.Ask(
                table.Sheet.Place(row.Line),
                "a second table starts here, and one is read at a time",
                $"--rows 1-{row.Line - 1}",
                $"--rows {row.Line}-");
        }

        // Text where the counts should be is a fault, unless it stands apart from the table or opens as a note does.
        var numbers = values.Count(column => ValueText.Of(row, column).Kind == ValueKind.Number);
        return (year >= 0 || numbers <= 1) && TableFinder.IsNote(row) ? false
            : year >= 0 && row.Texts().Any(SeriesLabel.IsBareTotal) && (row[year].IsEmpty || SeriesLabel.IsBareTotal(row.Text(year))) && !IsOutlined(row) ? false
            : numbers > 0 || (values.Any(column => ValueText.Of(row, column).IsData) ? year < 0 : !isApart);
    }

    private bool IsOutlined(Row row) => outline.Contains(year) && row[year].IsEmpty;

    // Counts that look like years do not stand under the table's own heading, nor run 2019, 2020, 2021 after a gap.
    private bool IsNewHeader(Row row, bool isApart)
    {
        if (!Array.TrueForAll(values, column => row[column].IsEmpty || YearText.IsYear(row[column])))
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
        for (var i = 0; i < row.Count; i++)
        {
            filled.Add(i < empty ? labels[i] : row[i], row.IsNumber(i));
        }

        return filled;
    }
}
