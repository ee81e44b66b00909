using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Marks the columns that may hold counts as <see cref="Role.Value"/>.</summary>
internal static class ValueColumns
{
    public static void Mark(Table table, ReadOptions options, Column? year, List<Column> chosenRegions)
    {
        // A column called value is the value. Other numbers beside it are its bounds, its id and the like.
        var named = table.With(Role.Value).ToList();
        var picked = options.Columns.SelectMany(pick => table.Find(SeriesChoice.SplitPick(table, pick).Column)).ToList();
        if (named.Count > 0 && year is not null && picked.Count == 0)
        {
            var best = named.GroupBy(column => column.Headings.Max(Headings.ValueRank)).MinBy(group => group.Key)!;
            named.Except(best).ToList().ForEach(column => column.Role = Role.Remark);
            return;
        }

        var lastLabel = LastLabel(table)?.Index ?? -1;
        foreach (var column in table.Columns.Except(chosenRegions))
        {
            var isCounts = column.Role switch
            {
                Role.Unknown when year is null && column.IsDated => !column.HoldsText || column.IsHeadedByYearAlone,
                Role.Unknown when Names(column, SeriesKind.Known) =>
                    !column.HoldsText || column.Sample.Any(cell => char.IsAsciiDigit(cell[0])),
                Role.Unknown => column.HoldsNumbers && (column.Index > lastLabel || Names(column, SeriesKind.OtherCount)),
                Role.Region => IsOneRegionsCounts(column, year),
                _ => false,
            };
            column.Role = isCounts || (picked.Contains(column) && column != year && column.Role != Role.Status) ? Role.Value : column.Role;
        }
    }

    private static bool Names(Column column, SeriesKind kind) => column.Headings.Any(heading => SeriesLabel.Of(heading).Kind == kind);

    // Numbers to the left of the labels are row numbers or codes, unless their heading names a count.
    private static Column? LastLabel(Table table) => table.Columns.LastOrDefault(column =>
        column is { HoldsText: true, HoldsYears: false, Role: Role.Region or Role.Unknown }
        && table.Columns.Skip(column.Index).Any(right => right.Role == Role.Unknown && right.HoldsNumbers));

    // With each year on one row, a changing number under "State" is that region's count.
    private static bool IsOneRegionsCounts(Column column, Column? year) => year is { Filled: > 2 } && year.Sample.Count == year.Filled
        && !column.HoldsText && column.Sample.Count > 1 && column.Index > year.Index;
}
