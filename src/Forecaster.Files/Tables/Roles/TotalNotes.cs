using Forecaster.Core;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Says where a table's totals are at odds with what is read.</summary>
internal static class TotalNotes
{
    public static void Report(Layout layout, Tally tally)
    {
        if (layout.Regions?.Reader(region => RowRegion.Of(region, layout)) is not { } regionOf)
        {
            return;
        }

        var sheet = layout.Table.Sheet;

        // Only a table of regions alone, and one that the first rows take in whole, must add up to its total.
        var isPlain = layout is { Sex: null, Age: null, Series: null } && !layout.Unused.Any(column => column.Role == Role.Breakdown)
            && layout.Table.Body.All(row => row.Line <= layout.Table.Sample[^1].Line + RowKinds.LookAhead);
        foreach (var row in layout.Table.Sample.Where(row => isPlain && layout.Filter.Keeps(row) && regionOf(row).IsTotal))
        {
            if (layout.Sums.Misses(row) is var (column, sum) && layout.Counts.Any(counts => counts.Column.Index == column))
            {
                tally.Doubt(
                    "total",
                    $"{sheet.Place(row.Line, column)}: the total is {UserText.Quote(row.Text(column))}, "
                    + $"but the other rows add up to {UserText.Number(sum)}");
            }
        }
    }
}
