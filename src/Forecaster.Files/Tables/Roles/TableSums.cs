using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>What a table's own arithmetic shows, in any language. It looks at the first rows, which are mostly all of them.</summary>
internal sealed class TableSums
{
    // 1 + 2 = 3 may be chance.
    private const double LeastProof = 10;

    private readonly List<Row> rows;
    private readonly List<int> values;
    private readonly int year;

    public TableSums(Table table, RowFilter filter, IReadOnlyList<CountColumn> columns)
    {
        rows = [.. table.Sample.Where(filter.Keeps)];
        values = [.. columns.Select(column => column.Column.Index)];
        year = table.With(Role.Year).FirstOrDefault()?.Index ?? -1;

        // A total stands beside the parts of its own year, or beside all the years.
        foreach (var group in columns.GroupBy(column => column.Year, column => column.Column.Index).Append(values.AsEnumerable()))
        {
            List<int> all = [.. group];
            foreach (var total in Ends(all).Where(total => AddUp(rows.Select(row => Line(total, all, column => Number(row, column))))))
            {
                TotalColumns.Add(total);
                ProvesDashes |= rows.Exists(row => all.Exists(column => column != total && IsDash(row[column])));
            }
        }

        FindTotalRows();
    }

    /// <summary>By index, the columns that are the sum of others in every row.</summary>
    public HashSet<int> TotalColumns { get; } = [];

    /// <summary>The rows that are the sum of all the others of their year, in every column.</summary>
    public List<Row> TotalRows { get; } = [];

    /// <summary>Whether a sum comes out with its dashes taken as zeros.</summary>
    public bool ProvesDashes { get; private set; }

    public static bool IsDash(ReadOnlySpan<char> cell) => cell is "-" or "–" or "—" or "−";

    /// <summary>Of 1.234, the reading that is a whole number. A dash is zero, and anything else that is no number is NaN.</summary>
    public static double Number(Row row, int column) => ValueText.Of(row, column) switch
    {
        { Kind: ValueKind.Number, Numeral: var read } => double.IsInteger(read.WithComma) || double.IsNaN(read.WithPoint)
            ? read.WithComma
            : read.WithPoint,
        _ => IsDash(row[column]) ? 0 : double.NaN,
    };

    /// <summary>The first column in which a row is near the sum of the others of its year, but is not that sum.</summary>
    public (int Column, double Sum)? Misses(Row total)
    {
        var others = rows.FindAll(row => row.Line != total.Line && row[year].SequenceEqual(total[year]));
        foreach (var column in others.Count > 1 ? values : [])
        {
            // Far from it, the table has subtotals or only some of its parts. Rounded parts miss by a little.
            var (stated, sum) = (Number(total, column), others.Sum(row => Number(row, column)));
            if (Math.Abs(stated - sum) is var miss && miss > Math.Max(others.Count / 2.0, 0.002 * stated) && miss < 0.4 * stated)
            {
                return (column, sum);
            }
        }

        return null;
    }

    private static IEnumerable<T> Ends<T>(List<T> all) => all.Count > 2 ? [all[0], all[^1]] : [];

    private static (double Total, double Parts) Line<T>(T total, List<T> all, Func<T, double> number) =>
        (number(total), all.Sum(number) - number(total));

    /// <summary>Whether every total that can be checked is the sum of its parts, and there is enough of them to rule out chance.</summary>
    private static bool AddUp(IEnumerable<(double Total, double Parts)> lines)
    {
        var known = lines.Where(line => !double.IsNaN(line.Parts)).ToList();
        return known.TrueForAll(line => Math.Abs(line.Total - line.Parts) < 1e-6) && known.Sum(line => line.Total) >= LeastProof;
    }

    private void FindTotalRows()
    {
        var years = rows.GroupBy(row => row.Text(year), (_, same) => same.ToList()).ToList();
        var found = years.ConvertAll(same =>
            Ends(same).FirstOrDefault(total => AddUp(values.Select(column => Line(total, same, row => Number(row, column))))));

        // In one year of many, a district may be the sum of two others by chance.
        if (years.Count > 0 && found.TrueForAll(total => total is not null))
        {
            TotalRows.AddRange(found!);
            ProvesDashes |= rows.Except(TotalRows).Any(row => values.Exists(column => IsDash(row[column])));
        }
    }
}
