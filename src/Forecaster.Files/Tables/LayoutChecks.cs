using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Tables;

/// <summary>Refuses a layout that leaves something open, before any row is read.</summary>
internal static class LayoutChecks
{
    /// <exception cref="InputException">Something is not said, or is said in two ways.</exception>
    public static void Check(Layout layout)
    {
        var place = layout.Table.Sheet.Place();
        if (layout.Counts.FirstOrDefault(column => !column.Column.HasHeading && layout.Counts.Count > 1 && layout.Options.Columns.Count == 0) is { } bare)
        {
            throw Question.Ask(place, $"column {bare.Column.Name} has numbers but no heading", "--column COLUMN  (for each column to read)");
        }

        foreach (var column in layout.Summed)
        {
            if (layout.Survey[column].Kept.ToList() is { Count: > 1 } labels && labels.Find(SeriesLabel.IsTotal) is { } total)
            {
                throw Question.Ask(
                    place,
                    $"a sum over {UserText.Quote(column.Name)} would count {UserText.Quote(total)} as well as its parts, so leave that --sum out",
                    Question.Option("--where", $"{column.Name}={total}"));
            }
        }

        if (layout.Options.NumberRepeats && !layout.HasRegionsInOrder)
        {
            throw new InputException($"{place}: --number-repeats needs a table with one row or one column for each region");
        }

        CheckComplete(layout);
        CheckScale(layout);
    }

    /// <summary>A scale in a note may be about these numbers or about others, so it is never applied unasked.</summary>
    public static void CheckNote(Layout layout, string place, string note)
    {
        if (layout.Options.Scale is null && !layout.Table.With(Role.Multiplier).Any() && ScaleText.Of(note) is { } scale
            && !layout.Titles.Scales.Contains(scale) && !layout.Counts.Any(column => column.Scale == scale)
            && layout.RowSeries?.Values.Any(series => series.Scale == scale) != true && !layout.Table.With(Role.Unit).Any())
        {
            throw Question.Ask(place, $"{UserText.Quote(Phrase.Clean(note))} may give a scale", ScaleChoices(scale));
        }
    }

    private static string[] ScaleChoices(params IEnumerable<double> scales) => [.. scales.Append(1).Select(scale => $"--scale {UserText.Number(scale)}")];

    private static void CheckComplete(Layout layout)
    {
        var (options, counts) = (layout.Options, layout.Counts);
        var lacking = new List<(string What, string Option)>();
        if (layout.Regions is null && options.Region is null && layout.Places.Count == 0)
        {
            lacking.Add(("which region it is about (--region-column picks a column of them)", "--region NAME"));
        }

        if (layout.Year is null && (options.Year ?? layout.Titles.Year) is null && counts.Any(column => column.Year is null))
        {
            lacking.Add(("which year it is about", "--year YEAR"));
        }

        var isInRows = layout.HasSlugs || layout.RowSeries?.Values.All(series => series.Indicator is not null) == true;
        if (!isInRows && (options.Indicator ?? layout.Titles.Indicator) is null && counts.Any(column => column.Indicator is null))
        {
            lacking.Add(("what it counts (such as population or tb-cases)", "--indicator NAME"));
        }

        if (lacking.Count > 0)
        {
            var columns = Question.List(layout.Table.Columns.Where(column => column.HasHeading).Select(column => column.Name), 6);
            throw Question.Ask(
                layout.Table.Sheet.Place(),
                $"the file does not say {string.Join(", nor ", lacking.Select(one => one.What))}. Its columns are {columns}",
                string.Join(' ', lacking.Select(one => one.Option)));
        }

        // A unit of per cent beside a population is a share of it.
        var isPopulation = (options.Indicator ?? counts[0].Indicator ?? layout.Titles.Indicator) == Indicators.Population;
        foreach (var unit in layout.Table.With(Role.Unit).Where(_ => isPopulation && layout.Series is null))
        {
            if (layout.Survey[unit].Kept.ToList() is [var only] && SeriesLabel.Of(only).Kind == SeriesKind.NotCount)
            {
                throw new InputException($"{layout.Table.Sheet.Place()}: the unit is {UserText.Quote(only)}, so this is no count of people");
            }
        }
    }

    private static void CheckScale(Layout layout)
    {
        var (sheet, scales) = (layout.Table.Sheet, layout.Titles.Scales);
        layout.Table.Remarks.ToList().ForEach(remark => CheckNote(layout, sheet.FileName, remark));
        foreach (var column in layout.Unused.Where(column => column.Role is Role.Unknown or Role.Series or Role.Breakdown))
        {
            if (layout.Survey[column].Kept.Take(2).ToList() is [var label])
            {
                CheckNote(layout, $"{sheet.Place()}, column {UserText.Quote(column.Name)}", label);
            }
        }

        if (layout.Options.Scale is not null || scales.Count == 0 || layout.Counts.Any(column => column.Scale is not null))
        {
            return;
        }

        var indicators = layout.HasSlugs ? layout.Survey[layout.Series!].Kept
            : layout.RowSeries?.Values.Select(series => series.Indicator) ?? layout.Counts.Select(column => column.Indicator);
        if (scales.Count > 1 || indicators.Distinct().Count() > 1)
        {
            throw Question.Ask(
                sheet.Place(),
                "the title names a scale, but not plainly one for all the counts. If they differ, read them apart with --column or --where",
                ScaleChoices(scales));
        }
    }
}
