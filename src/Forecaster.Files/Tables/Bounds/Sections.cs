using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables.Bounds;

/// <summary>Headings that stand alone on a row and hold for the rows below, as <c>Male</c> and <c>Female</c> or a year may.</summary>
internal static class Sections
{
    public const string Name = "section";

    /// <summary>Gives a table that is parted into sections one more column, with each row's heading.</summary>
    /// <param name="candidates">The rows among the first data that have no numbers.</param>
    public static Table Add(Table table, List<Row> candidates)
    {
        // Headings in a column of their own are an outline, whose labels are filled in already.
        var headings = candidates.FindAll(row => row.Filled == 1);
        var areAlone = headings is [var first, _, ..] && first.Line < table.Sample[0].Line && !table.Sample[0][first.Width - 1].IsEmpty;
        var subtotals = areAlone ? [] : SubtotalsOfSexes(table.Sample);
        if (!areAlone && subtotals.Count == 0)
        {
            return table;
        }

        var width = table.Columns.Count;
        string? HeadingOf(Row row) => areAlone ? row.Filled == 1 && row.Width == headings[0].Width ? row.Text(row.Width - 1) : null
            : subtotals.Contains(row.Text(0)) ? row.Text(0) : null;
        var sample = Rows([.. table.Sample.Concat(headings).OrderBy(row => row.Line)], HeadingOf, width)
            .Where(row => row.Filled > 1).Select(row => row.Copy()).ToList();
        var column = new Column(width, Name, [.. table.Columns[0].Headings.Skip(1).Select(_ => ""), Name], sample);
        var hasOtherLabels = table.Columns.Any(other => other.HoldsText && !other.HoldsYears);
        column.Role = column.HoldsYears ? Role.Year
            : column.Sample.Any(StatusMarks.IsProjection) ? Role.Breakdown
            : column.RoleOfCells() is not Role.Unknown and var role ? role
            : hasOtherLabels && table.Columns.All(other => !other.HoldsText || other.RoleOfCells() == Role.Unknown) ? Role.Breakdown
            : Role.Unknown;
        return table with { Columns = [.. table.Columns, column], Body = Rows(table.Body, HeadingOf, width), Sample = sample };
    }

    // "Males, 12200" heads a section where the table starts with such a row, and the same place follows each of them.
    private static HashSet<string> SubtotalsOfSexes(IReadOnlyList<Row> rows)
    {
        static bool IsSex(Row row) => row[0].Length > 1 && SexText.TryParse(row.Text(0), out _);
        HashSet<string> labels = rows is [var first, var second, ..] && IsSex(first) && !IsSex(second) && !second[0].IsEmpty
            ? [.. rows.SkipLast(1).Where((row, i) => rows[i + 1][0].SequenceEqual(second[0]) && IsSex(row)).Select(row => row.Text(0))]
            : [];
        return labels.Count(label => SexText.Split(label).Sex is not null) == 2 ? labels : [];
    }

    private static IEnumerable<Row> Rows(IEnumerable<Row> rows, Func<Row, string?> headingOf, int width)
    {
        var (extended, heading) = (new Row(), "");
        foreach (var row in rows)
        {
            heading = headingOf(row) ?? heading;
            if (row.Filled == 1)
            {
                yield return row;
                continue;
            }

            extended.Start(row.Line);
            extended.Add(row, 0, width);
            extended.Add(heading);
            extended.Add(row, width, row.Width);
            yield return extended;
        }
    }
}
