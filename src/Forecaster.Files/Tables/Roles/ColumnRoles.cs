using Forecaster.Core;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>Says what each column holds: by the user's word, else by its heading, else by its cells.</summary>
internal static class ColumnRoles
{
    /// <summary>
    /// Leaves at most one column as <see cref="Role.Year"/>, and marks those that may hold counts as <see cref="Role.Value"/>.
    /// </summary>
    /// <exception cref="InputException">The columns can be taken in more than one way.</exception>
    public static void Assign(Table table, ReadOptions options)
    {
        var isTidy = table.IsTidy;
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

        // A column of larger places keeps its role, since it also tells apart the names that repeat.
        if (RegionColumns.ChosenParent(table, options) is { Role: not (Role.Region or Role.RegionCode) } parent)
        {
            parent.Role = Role.Parent;
        }

        var year = YearColumn.Find(table, options);
        foreach (var column in table.With(Role.Year).Where(column => column != year))
        {
            // Where years run across, "Year" may stand over them or in the corner, over the regions.
            column.Role = year is null && !(column.HoldsText && column.HoldsYears) ? Role.Unknown : Role.Remark;
        }

        year?.Role = Role.Year;
        ValueColumns.Mark(table, options, year, regions);
    }

    // A long table is printed in two halves side by side, and each half has its own labels.
    private static void CheckOneTable(Table table)
    {
        bool IsCounts(Column column) => column.Role is Role.Unknown or Role.Value && column.HoldsNumbers;
        foreach (var twins in table.Columns.Where(column => column.Role is Role.Region or Role.Year).GroupBy(column => column.Name))
        {
            if (twins.ToList() is [var left, var right, ..] && table.Sample.Any(row => !row[left.Index].SequenceEqual(row[right.Index]))
                && twins.Select(label => table.Columns.Skip(label.Index + 1).FirstOrDefault(IsCounts))
                    .ToList() is [{ } first, { } second, ..]
                && first != second)
            {
                Suggestion Half(Column label, Column counts) => Suggestion.Together(
                    Suggestion.Option(label.Role == Role.Year ? "--year-column" : "--region-column", table.Sheet.ColumnName(label.Index)),
                    Suggestion.Option("--column", table.Sheet.ColumnName(counts.Index))
                        .WithRemark("and so on, for each of its columns of counts"));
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
        if (!column.HoldsText && (column.IsHeadedByYearAlone || column.Headings.Any(IsOneAge)))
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
            Role.Region when column.HoldsNumbers && column.IsHeaded("area") => Role.Unknown,
            Role.Region or Role.Unknown when column.Sample.Any(SeriesLabel.IsPart)
                && column.Mostly(cell => SeriesLabel.IsPart(cell) || SeriesLabel.IsTotal(cell)) => Role.Breakdown,
            Role.Breakdown when column.Sample.Count > 1 && column.Sample.Take(60).Any(IsPopulation) => Role.Series,
            Role.Action when !isFormal => Role.Unknown,
            Role.Unknown when column.HoldsText && !column.HoldsYears => column.RoleOfCells(),
            _ => role,
        };
    }

    // The corner may name what runs across, as in "Country/Year". Bare numbers under a place's heading are codes, such as 1501 and 1502.
    private static bool IsRunOfYears(Column column) =>
        column.HoldsYears && (column.HoldsText || column.Headings.Any(heading => Headings.YearRank(heading) > 1));

    private static bool IsMark(string cell) => StatusMarks.Of(cell) is not null || StatusMarks.IsMissing(cell);

    // "Age 2" heads counts, where "Age" heads ages.
    private static bool IsOneAge(string heading) =>
        Words.AgeWords.Overlaps(Phrase.Words(heading)) && AgeText.TryParse(heading, out var age) && age is not null;

    // Under a heading such as "type", the population and the cases are two series, and no parts of one that could be added up.
    private static bool IsPopulation(string label) => Phrase.Words(label) is [var word] && Words.People.Contains(word);
}
