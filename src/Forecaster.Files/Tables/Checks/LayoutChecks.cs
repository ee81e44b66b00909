using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Checks;

/// <summary>Refuses a layout that leaves something open, before any row is read.</summary>
internal static class LayoutChecks
{
    /// <exception cref="InputException">Something is not said, or is said in two ways.</exception>
    public static Layout Passed(Layout layout)
    {
        IndicatorChecks.CheckNotForecasts(layout);
        var place = layout.Table.Sheet.Place();
        if (layout.Counts.FirstOrDefault(column =>
            !column.Column.HasHeading && layout.Counts.Count > 1 && layout.Options.Columns.Count == 0) is { } bare)
        {
            throw Question.Ask(
                place,
                $"column {bare.Column.Name} has numbers but no heading",
                Suggestion.Placeholder("--column", "COLUMN").WithRemark("for each column to read"));
        }

        foreach (var column in layout.Summed)
        {
            if (layout.Survey[column].Kept.ToList() is { Count: > 1 } labels && labels.Find(SeriesLabel.IsTotal) is { } total)
            {
                throw Question.AskInPlaceOf(
                    "--sum",
                    place,
                    $"a sum over {UserText.Quote(column.Name)} would count {UserText.Quote(total)} as well as its parts, "
                    + "so leave that --sum out",
                    Suggestion.Option("--where", $"{column.Name}={total}"));
            }
        }

        if (layout.Options.NumberRepeats && !layout.HasRegionsInOrder)
        {
            throw new InputException($"{place}: --number-repeats needs a table with one row or one column for each region");
        }

        CheckUpperHeadings(layout);
        PartChecks.Check(layout);
        CheckComplete(layout);
        IndicatorChecks.CheckCause(layout);
        IndicatorChecks.CheckOtherSeries(layout);
        IndicatorChecks.CheckTitles(layout);
        ScaleChecks.Check(layout);
        CheckNamesakes(layout);
        return layout;
    }

    private static void CheckComplete(Layout layout)
    {
        var (options, counts) = (layout.Options, layout.Counts);
        var lacking = new List<(string What, Suggestion Option)>();
        if (layout.Regions is null && options.Region is null && layout.Places.Count == 0)
        {
            lacking.Add(("which region it is about (--region-column picks a column of them)", Suggestion.Placeholder("--region", "NAME")));
        }

        if (layout.Year is null && (options.Year ?? layout.Titles.Year) is null && counts.Any(column => column.Year is null))
        {
            lacking.Add(("which year it is about", Suggestion.Placeholder("--year", "YEAR")));
        }

        var isInRows = layout.HasSlugs || layout.RowSeries?.Values.All(series => series.Indicator is not null) == true;
        if (!isInRows && (options.Indicator ?? layout.Titles.Indicator) is null && counts.Any(column => column.Indicator is null))
        {
            lacking.Add(("what it counts (such as population or tb-cases)", Suggestion.Placeholder("--indicator", "NAME")));
        }

        if (lacking.Count > 0)
        {
            var columns = Question.List(layout.Table.Columns.Where(column => column.HasHeading).Select(column => column.Name), 6);
            throw Question.Ask(
                layout.Table.Sheet.Place(),
                $"the file does not say {string.Join(", nor ", lacking.Select(one => one.What))}. Its columns are {columns}",
                Suggestion.Together(lacking.Select(one => one.Option)));
        }

        // A unit of per cent beside a population is a share of it.
        var isPopulation = (options.Indicator ?? counts[0].Indicator ?? layout.Titles.Indicator) == Indicators.Population;
        foreach (var unit in layout.Table.With(Role.Unit).Where(_ => isPopulation && layout.Series is null))
        {
            if (layout.Survey[unit].Kept.ToList() is [var only] && SeriesLabel.Of(only).Kind == SeriesKind.NotCount)
            {
                throw new InputException(
                    $"{layout.Table.Sheet.Place()}: the unit is {UserText.Quote(only)}, so this is no count of people");
            }
        }
    }

    // Typed over the middle of its columns, a heading would be given to the wrong ones.
    private static void CheckUpperHeadings(Layout layout)
    {
        var columns = layout.Table.With(Role.Value).ToList();
        if (layout.Options.Columns.Count == 0 && columns is [{ HasHeading: true, Headings: [.., "", { Length: > 0 }] } first, ..]
            && columns.Find(column => column.Headings[^2].Length > 0) is { } headed && headed.Name != first.Name
            && columns.Exists(column => column.Index > headed.Index && column.Name == first.Name)
            && columns.Select(column => column.Headings[^2]).Distinct().Count() > 2)
        {
            throw new InputException(
                $"{layout.Table.Sheet.Place(layout.Table.Header[0].Line, headed.Index)}: it is not plain which columns "
                + $"{UserText.Quote(headed.Headings[^2])} stands over. Move each such heading over the first of its columns");
        }
    }

    // Two places of one name may have no year in common, and would then be run together without a clash.
    private static void CheckNamesakes(Layout layout)
    {
        if (layout is not { Year: not null, Table.IsFormal: false }
            || layout.Regions is not { Keys: [var key], Larger: { } larger, Name: null }
            || key.Mostly(cell => RegionColumns.IsCode(cell) || RegionColumns.Decode(cell).Name is not null)
            || layout.Survey[larger].Kept.Count() < 2)
        {
            return;
        }

        var homes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var row in layout.Rows.Read(_ => { })
            .Where(row => layout.Filter.Keeps(row) && !row[key.Index].IsEmpty && !row[larger.Index].IsEmpty))
        {
            if (!homes.TryGetValue(row[key.Index], out var home))
            {
                homes[row[key.Index]] = row.Text(larger.Index);
            }
            else if (!row[larger.Index].Equals(home, StringComparison.OrdinalIgnoreCase) && !SeriesLabel.IsBareTotal(row.Text(key.Index)))
            {
                var byName = Suggestion.Option("--region-column", key.Name);
                throw Question.Ask(
                    layout.Table.Sheet.Place(row.Line, key.Index),
                    $"the name repeats: {UserText.Quote(row.Text(key.Index))} lies in {Question.List([home, row.Text(larger.Index)])}",
                    Suggestion.Together(byName, Suggestion.Option("--region-column", larger.Name)).WithRemark("if these are two places"),
                    byName.WithRemark("if it is one"));
            }
        }
    }
}
