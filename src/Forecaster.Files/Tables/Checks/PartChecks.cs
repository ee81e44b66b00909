using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Checks;

/// <summary>Refuses what is less or more than the whole: a month's events, one sex, or the same people on several dates.</summary>
internal static class PartChecks
{
    // The same people on several dates differ by less than this. Three or more ages or classes hardly ever do.
    private const double AlikeDates = 1.03;

    // The sexes of a place are this near to each other, and are not the same figure twice.
    private const double LeastSexRatio = 1.001;
    private const double MostSexRatio = 1.25;

    public static void Check(Layout layout)
    {
        if (layout.IsOfPeople)
        {
            CheckSumOfColumns(layout);
            layout.Summed.ToList().ForEach(column => CheckSumOfRows(layout, column));
            layout.Unused.Union(layout.Summed).Where(column => column.Role == Role.Unknown || column.Name == Sections.Name)
                .Where(column => layout.Filter.Reads(column) && layout.Options.Columns.Count == 0)
                .ToList().ForEach(column => CheckHalf(layout, column));
        }
        else if (layout is { AddsColumns: false, Options.Columns: [] } && OneMonth(layout) is { } month)
        {
            throw new InputException(
                $"{layout.Table.Sheet.Place()}: {UserText.Quote(month)} is a part of a year, and events are counted by whole "
                + "years. If they are a whole year's, pick the counts with --column");
        }
    }

    // A month heads the events, or is all that a column of labels says.
    private static string? OneMonth(Layout layout) => layout.Counts
        .Where(column => (column.Indicator ?? layout.Options.Indicator ?? layout.Titles.Indicator) is { } indicator
            and not Indicators.Population && SeriesLabel.CountsPeople(indicator))
        .SelectMany(column => column.Labels.Any(Headings.IsPartOfYear) ? [column.Column.Name]
            : layout.Unused.Where(other => other.Role == Role.Breakdown).Select(other => layout.Survey[other].Kept.Take(2).ToList())
                .Where(kept => kept is [var only] && Headings.IsPartOfYear(only)).Select(kept => kept[0]))
        .FirstOrDefault();

    private static bool AreAlike(IEnumerable<IReadOnlyList<double>> sets) =>
        sets.Where(set => set.Count > 2 && set.All(value => value > 0)).ToList() is [_, ..] full
        && full.TrueForAll(set => set.Max() < AlikeDates * set.Min());

    private static void CheckSumOfColumns(Layout layout)
    {
        var summed = layout.Counts.GroupBy(one => (one.Year, one.Sex, one.Age, one.Place), one => one.Column).First().ToList();
        if (layout.AddsColumns && (Headings.AreTimes(summed.ConvertAll(column => column.Name))
            || AreAlike(layout.Table.Sample.Select(row => summed.ConvertAll(column => TableSums.Number(row, column.Index))))))
        {
            throw SumOverTime(layout, "its columns", summed.Select(column => Suggestion.Option("--column", column.Name)));
        }
    }

    private static void CheckSumOfRows(Layout layout, Column column)
    {
        var labels = layout.Survey[column].Kept.ToList();
        if (Headings.AreTimes(labels) || (column.Role is Role.Unknown && AreAlike(Across(layout, column, layout.Filter.Keeps))))
        {
            throw SumOverTime(
                layout, UserText.Quote(column.Name), labels.Select(label => Suggestion.Option("--where", $"{column.Name}={label}")));
        }
    }

    private static InputException SumOverTime(Layout layout, string what, IEnumerable<Suggestion> choices) => Question.AskInPlaceOf(
        "--sum",
        layout.Table.Sheet.Place(),
        $"a sum over {what} would count the same people on several dates. Leave that --sum out, and pick one date",
        choices);

    /// <summary>Two labels, or two and their sum, that halve every place are its sexes in any language.</summary>
    private static void CheckHalf(Layout layout, Column column)
    {
        var (labels, sets) = (layout.Survey[column], Across(layout, column, _ => true).FindAll(set => set.Count > 1));
        var kept = layout.Table.Sample.FirstOrDefault(layout.Filter.Keeps);
        if (labels.Count is not (2 or 3) || labels.Kept.Count() != 1 || sets is [] || kept is null || !sets.TrueForAll(IsHalved))
        {
            return;
        }

        var value = TableSums.Number(kept, layout.Counts[0].Column.Index);
        if (!sets.Exists(set => set.Count == 3 && set[2] == value))
        {
            throw Question.AskInPlaceOf(
                "--where",
                layout.Table.Sheet.Place(),
                $"{UserText.Quote(labels.Kept.First())} under {UserText.Quote(column.Name)} looks like one sex, and so is not the whole "
                + $"{Indicators.Population}. Leave that --where out, or if it is right, pick the counts with --column",
                labels.Count == 2
                    ? [Suggestion.Option("--sum", column.Name)]
                    : labels.All.Except(labels.Kept).Select(label => Suggestion.Option("--where", $"{column.Name}={label}")));
        }

        bool IsHalved(List<double> set) => set.Count == labels.Count && set[1] / set[0] is > LeastSexRatio and < MostSexRatio
            && (set.Count == 2 || Math.Abs(set[2] - set[1] - set[0]) < 1.5);
    }

    /// <summary>The first counts of rows that differ only in one column, smallest first.</summary>
    private static List<List<double>> Across(Layout layout, Column column, Func<Row, bool> keeps)
    {
        Column?[] labels = [.. layout.Regions?.Keys ?? [], layout.Year, layout.Sex, layout.Age, layout.Series, .. layout.Summed];
        var others = labels.OfType<Column>().Except([column]).ToList();
        return
        [
            .. layout.Table.Sample.Where(keeps).GroupBy(
                row => string.Join('\0', others.Select(other => row.Text(other.Index))),
                (_, rows) => rows.Select(row => TableSums.Number(row, layout.Counts[0].Column.Index)).Order().ToList()),
        ];
    }
}
