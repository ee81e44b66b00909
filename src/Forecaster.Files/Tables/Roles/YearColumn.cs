using Forecaster.Core;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Finds the column of years, in a table whose years run down.</summary>
internal static class YearColumn
{
    /// <exception cref="InputException">Several columns are as likely, and they differ.</exception>
    public static Column? Find(Table table, ReadOptions options)
    {
        if (options.YearColumn is { } name)
        {
            return table.Get("--year-column", name)[0];
        }

        if (table.Header.Count == 0 || table.Columns[^1] is { Role: Role.Year, Name: Sections.Name })
        {
            return table.With(Role.Year).OrderByDescending(column => column.HoldsYears).FirstOrDefault();
        }

        // Two columns of numbers that are each headed by a year mean that the years run across.
        var yearsAcross = table.Columns.Count(column => !column.HoldsText && column.IsHeadedByYearAlone);
        var likeliest = table.Columns.Where(column => yearsAcross < 2 && column is { Role: Role.Year or Role.Unknown, IsDated: false })
            .Where(column => column.HoldsYears || (column.Role == Role.Year && yearsAcross == 0))
            .GroupBy(Rank).MaxBy(group => group.Key)?.ToList() ?? [];
        return likeliest switch
        {
            [] => null,
            [var first, ..] when Rank(first) == 0 => LeadsTheCounts(table, first) && !IsAttributeOfPlaces(table, first) ? first : null,
            [var first, ..] when Agree(table, likeliest) => first,
            _ => throw Question.Ask(
                table.Sheet.Place(),
                "more than one column has years",
                likeliest.Select(one => Suggestion.Option("--year-column", one.Name))),
        };
    }

    // Zero where the heading does not say. Bare years come before dates, which may only say when the row was last changed.
    private static int Rank(Column column) => column.Headings.Max(Headings.YearRank) is > 0 and var rank
        ? (column.HoldsYears ? 8 : 0) + (column.HoldsText ? 0 : 4) + rank + (rank > 1 && column.Role == Role.Year ? 1 : 0)
        : 0;

    // Counts can look like years too. So the column must be the first of several with numbers, name no count, and stand beside no date.
    private static bool LeadsTheCounts(Table table, Column column) =>
        table.Columns.Where(one => one.Role is Role.Unknown or Role.Value && (!one.HoldsText || one.HoldsYears)).ToList()
            is { Count: > 1 } numbers
        && numbers.Find(one => one.Filled > 0) == column
        && column.Headings.All(heading => SeriesLabel.Of(heading).Kind is SeriesKind.Plain or SeriesKind.Unknown)
        && !table.Columns.Any(one => !one.HoldsText && one.IsDated);

    // Where every place has one row and a year of its own, that is its code or the year of its founding.
    private static bool IsAttributeOfPlaces(Table table, Column column) => column.Sample.Count > 1 && table.Columns.Any(places =>
        places is { HoldsText: true, HoldsYears: false, Role: Role.Region or Role.Unknown } && places.Sample.Count == table.Sample.Count
        && (places.Role == Role.Region || !places.HasHeading || places.Index < column.Index));

    // A code and a label, or a year and a date, may say the same.
    private static bool Agree(Table table, List<Column> columns) =>
        table.Sample.All(row => columns.DistinctBy(column => YearText.OfCell(row[column.Index])?.Year).Count() == 1);
}
