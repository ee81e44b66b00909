using Forecaster.Core;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>Says what each column holds: by the user's word, else by its heading, else by its cells.</summary>
internal static class ColumnRoles
{
    private static readonly string[] TidyHeadings =
        ["region", "year", "value", "indicator", "name", "parent", "sex", "age", "status", "standarderror"];

    /// <summary>Whether the table is in the product's own layout, where every cell means just what it says.</summary>
    public static bool IsTidy(Table table) =>
        table.Header.Count > 0 && TidyHeadings[..3].All(heading => table.Columns.Any(column => column.IsHeaded(heading)))
        && (table.Columns.Any(column => column.IsHeaded("indicator")) || HasOnlyTidyColumns(table));

    public static bool HasOnlyTidyColumns(Table table) =>
        table.Columns.All(column => TidyHeadings.Any(column.IsHeaded) || (!column.HasHeading && column.Filled == 0));

    /// <summary>Whether the header is the one that <c>read</c> prints, so that the numbers are this program's own.</summary>
    public static bool IsPrinted(Table table) =>
        table.Sheet.Separator == ',' && TidyHeadings.All(heading => table.Columns.Any(column => column.IsHeaded(heading)));

    /// <summary>
    /// Leaves at most one column as <see cref="Role.Year"/>, and marks those that may hold counts as <see cref="Role.Value"/>.
    /// </summary>
    /// <exception cref="InputException">The columns can be taken in more than one way.</exception>
    public static void Assign(Table table, ReadOptions options)
    {
        var isTidy = IsTidy(table);
        foreach (var column in table.Columns.Where(column => column.Role == Role.Unknown))
        {
            column.Role = RoleOf(column, isTidy || table.IsFormal);
        }

        if (options.Columns.Count == 0 && !table.IsFormal)
        {
            CheckOneTable(table);
        }

        var regions = options.RegionColumns.SelectMany(name => table.Get("--region-column", name)).ToList();
        regions.FindAll(column => column.Role != Role.RegionCode).ForEach(column => column.Role = Role.Region);
        var year = YearColumn(table, options);
        foreach (var column in table.With(Role.Year).Where(column => column != year))
        {
            // Where years run across, "Year" may stand over them or in the corner, over the regions.
            column.Role = year is null && !(column.HoldsText && column.HoldsYears) ? Role.Unknown : Role.Remark;
        }

        year?.Role = Role.Year;
        MarkValues(table, options, year, regions);
    }

    // A long table is printed in two halves side by side, and each half has its own labels.
    private static void CheckOneTable(Table table)
    {
        bool IsCounts(Column column) => column.Role is Role.Unknown or Role.Value && !column.HoldsText && column.Filled > 0;
        foreach (var twins in table.Columns.Where(column => column.Role is Role.Region or Role.Year).GroupBy(column => column.Name))
        {
            if (twins.ToList() is [var left, var right, ..] && table.Sample.Any(row => !row[left.Index].SequenceEqual(row[right.Index]))
                && twins.Select(label => table.Columns.Skip(label.Index + 1).FirstOrDefault(IsCounts))
                    .ToList() is [{ } first, { } second, ..]
                && first != second)
            {
                string Half(Column label, Column counts) =>
                    $"{(label.Role == Role.Year ? "--year-column" : "--region-column")} {table.Sheet.ColumnName(label.Index)} "
                    + $"--column {table.Sheet.ColumnName(counts.Index)}  (and so on, for each of its columns of counts)";
                throw Question.Ask(
                    table.Sheet.Place(table.Header[^1].Line, right.Index),
                    "a second table starts here, beside the first, and one is read at a time",
                    Half(left, first),
                    Half(right, second));
            }
        }
    }

    private static Role RoleOf(Column column, bool isFormal)
    {
        var holdsNumbers = !column.HoldsText && column.Filled > 0;
        if (!column.HoldsText && column.Headings.Any(IsBareYear))
        {
            return Role.Unknown;
        }

        var role = column.Headings.Reverse().Select(heading => Headings.RoleOf(heading, !column.HoldsText))
            .FirstOrDefault(role => role != Role.Unknown);
        return role switch
        {
            // Elsewhere a status may be marital or administrative, and an area may be square kilometres.
            Role.Status when !isFormal && column.Filled > 0 && !column.Mostly(IsMark) => Role.Breakdown,
            Role.Region or Role.RegionCode when IsRunOfYears(column) => Role.Year,
            Role.Region when holdsNumbers && column.IsHeaded("area") => Role.Unknown,
            Role.Region or Role.Unknown when column.Sample.Any(SeriesLabel.IsPart)
                && column.Mostly(cell => SeriesLabel.IsPart(cell) || SeriesLabel.IsTotal(cell)) => Role.Breakdown,
            Role.Action when !isFormal => Role.Unknown,
            Role.Unknown when column.HoldsText && !column.HoldsYears => OfCells(column),
            _ => role,
        };
    }

    /// <summary>The role that a column's labels give away, where its heading says nothing.</summary>
    public static Role OfCells(Column column) =>
        column.Sample.All(cell => SexText.TryParse(cell, out _))
            && column.Sample.Any(cell => cell.Length > 1 && SexText.Split(cell).Sex is not null)
            ? Role.Sex
        : column.Mostly(cell => AgeText.TryParse(cell, out _))
            && column.Sample.Any(cell => AgeText.TryParse(cell, out var age) && age?.Split('-')[0] == "0")
            ? Role.Age
        : column.Mostly(cell => SeriesLabel.Of(cell).Kind is SeriesKind.Known or SeriesKind.NotCount or SeriesKind.OtherCount)
            || column.Sample.Take(60).Any(cell => SeriesLabel.Of(cell).Kind == SeriesKind.Known) ? Role.Series
        : Role.Unknown;

    // The corner may name what runs across, as in "Country/Year". Bare numbers under a place's heading are codes, such as 1501 and 1502.
    private static bool IsRunOfYears(Column column) =>
        column.HoldsYears && (column.HoldsText || column.Headings.Any(heading => Headings.YearRank(heading) > 1));

    private static bool IsMark(string cell) => StatusMarks.Of(cell) is not null || StatusMarks.IsMissing(cell);

    private static bool IsBareYear(string heading) => YearText.OfHeading(heading) is { Rest: "" };

    private static Column? YearColumn(Table table, ReadOptions options)
    {
        if (options.YearColumn is { } name)
        {
            return table.Get("--year-column", name)[0];
        }

        if (table.Header.Count == 0 || table.Columns[^1] is { Role: Role.Year, Name: Sections.Name })
        {
            return table.With(Role.Year).OrderByDescending(column => column.HoldsYears).FirstOrDefault();
        }

        var dated = table.Columns.Where(column => !column.HoldsText && column.Headings.Any(IsBareYear)).ToList();
        if (dated.Count > 1)
        {
            return null;
        }

        var free = table.Columns.Where(
            column => column.Role is Role.Year or Role.Unknown && !column.Headings.Any(h => YearText.OfHeading(h) is not null));
        var ranked = free.Where(column => column.HoldsYears || (column.Role == Role.Year && dated.Count == 0)).GroupBy(Rank)
            .MaxBy(group => group.Key)?.ToList() ?? [];
        if (ranked.Count > 0 && Rank(ranked[0]) == 0)
        {
            // Counts can look like years too, so a column whose heading does not say must come before the counts.
            var numbers = table.Columns.Where(column =>
                column.Role is Role.Unknown or Role.Value && (!column.HoldsText || column.HoldsYears)).ToList();
            var isLabelled =
                ranked[0].Headings.Any(heading => SeriesLabel.Of(heading).Kind is not (SeriesKind.Plain or SeriesKind.Unknown));
            var isDated =
                table.Columns.Any(column => !column.HoldsText && column.Headings.Any(heading => YearText.OfHeading(heading) is not null));

            // Where every place has one row and a year of its own, that is its code or the year of its founding.
            var isAttribute = ranked[0].Sample.Count > 1 && table.Columns.Any(column =>
                column is { HoldsText: true, HoldsYears: false, Role: Role.Region or Role.Unknown }
                    && column.Sample.Count == table.Sample.Count
                && (column.Role == Role.Region || !column.HasHeading || column.Index < ranked[0].Index));
            return numbers.Count > 1 && numbers.Find(column => column.Filled > 0) == ranked[0] && !isLabelled && !isDated && !isAttribute
                ? ranked[0]
                : null;
        }

        return ranked.Count < 2
            || table.Sample.All(row => ranked.DistinctBy(column => YearText.OfCell(row[column.Index])?.Year).Count() == 1)
            ? ranked.FirstOrDefault()
            : throw Question.Ask(
                table.Sheet.Place(), "more than one column has years",
                ranked.Select(column => Question.Option("--year-column", column.Name)));

        // Bare years come before dates, which may only say when the row was last changed.
        static int Rank(Column column) => column.Headings.Max(Headings.YearRank) is > 0 and var rank
            ? (column.HoldsYears ? 8 : 0) + (column.HoldsText ? 0 : 4) + rank + (rank > 1 && column.Role == Role.Year ? 1 : 0)
            : 0;
    }

    private static void MarkValues(Table table, ReadOptions options, Column? year, List<Column> chosenRegions)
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

        // With each year on one row, a changing number under "State" is that region's count.
        var isOneRowEach = year is not null && year.Sample.Count == year.Filled && year.Filled > 2;
        var lastLabel =
            table.Columns.LastOrDefault(column => column.HoldsText && !column.HoldsYears && column.Role is Role.Region or Role.Unknown
            && table.Columns.Skip(column.Index).Any(right => !right.HoldsText && right.Role == Role.Unknown && right.Filled > 0));
        foreach (var column in table.Columns.Except(chosenRegions))
        {
            var isDated = year is null && column.Headings.Any(heading => YearText.OfHeading(heading) is not null);
            var kinds = column.Headings.Select(heading => SeriesLabel.Of(heading).Kind).ToList();
            var isCounts = column.Role switch
            {
                Role.Unknown when isDated => !column.HoldsText || column.Headings.Any(IsBareYear),
                Role.Unknown when kinds.Contains(SeriesKind.Known) =>
                    !column.HoldsText || column.Sample.Any(cell => char.IsAsciiDigit(cell[0])),
                Role.Unknown => !column.HoldsText && column.Filled > 0
                    && (column.Index > (lastLabel?.Index ?? -1) || kinds.Contains(SeriesKind.OtherCount)),
                Role.Region => isOneRowEach && !column.HoldsText && column.Sample.Count > 1 && column.Index > year!.Index,
                _ => false,
            };
            column.Role = isCounts || (picked.Contains(column) && column != year && column.Role != Role.Status) ? Role.Value : column.Role;
        }
    }
}
