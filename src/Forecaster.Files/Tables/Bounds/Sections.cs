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
        if (headings is not [var first, _, ..] || first.Line > table.Sample[0].Line || table.Sample[0][first.Width - 1].IsEmpty)
        {
            return table;
        }

        var width = table.Columns.Count;
        var sample = Rows([.. table.Sample.Concat(headings).OrderBy(row => row.Line)], first.Width, width)
            .Where(row => row.Filled > 1).Select(row => row.Copy()).ToList();
        var column = new Column(width, Name, [.. table.Columns[0].Headings.Skip(1).Select(_ => ""), Name], sample);
        var hasOtherLabels = table.Columns.Any(other => other.HoldsText && !other.HoldsYears);
        column.Role = column.HoldsYears ? Role.Year
            : column.RoleOfCells() is not Role.Unknown and var role ? role
            : hasOtherLabels && table.Columns.All(other => !other.HoldsText || other.RoleOfCells() == Role.Unknown) ? Role.Breakdown
            : Role.Unknown;
        return table with { Columns = [.. table.Columns, column], Body = Rows(table.Body, first.Width, width), Sample = sample };
    }

    private static IEnumerable<Row> Rows(IEnumerable<Row> rows, int headingWidth, int width)
    {
        var (extended, heading) = (new Row(), "");
        foreach (var row in rows)
        {
            if (row.Filled == 1)
            {
                heading = row.Width == headingWidth ? row.Text(headingWidth - 1) : heading;
                yield return row;
                continue;
            }

            extended.Start(row.Line);
            for (var i = 0; i <= Math.Max(width, row.Width); i++)
            {
                var source = i < width ? i : i - 1;
                extended.Add(i == width ? heading : row[source], i != width && row.IsNumber(source));
            }

            yield return extended;
        }
    }
}
