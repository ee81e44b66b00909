using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Checks;

/// <summary>
/// <c>--indicator</c> holds for every file of a command. It may rename a count, but never turns a rate into people,
/// or a population into cases.
/// </summary>
internal static class IndicatorChecks
{
    public static void CheckCause(Layout layout)
    {
        if (layout is { Legend.Cause: { } cause, HasSlugs: false, Options.Columns: [] }
            && layout.ReadIndicators.Contains(Indicators.Deaths))
        {
            throw new InputException(
                $"{layout.Table.Sheet.Place()}: {UserText.Quote(Phrase.Clean(cause))} limits it to some causes, "
                + "so these are not all deaths. Name them, as with --indicator asthma-deaths");
        }
    }

    public static void CheckNotForecasts(Layout layout)
    {
        if (Array.TrueForAll(["model", "origin", "lower95"], heading => layout.Table.Columns.Any(column => column.IsHeaded(heading))))
        {
            throw new InputException(
                $"{layout.Table.Sheet.Place()}: these are Forecaster's own forecasts, and no counts. To fix future values, use --assume");
        }
    }

    // What is counted may be said in two columns, as with a measure of incidence and a metric of rate.
    public static void CheckOtherSeries(Layout layout)
    {
        foreach (var column in layout.Unused.Where(column => column is { Role: Role.Series } && layout.Options.Columns.Count == 0))
        {
            if (layout.Survey[column].Kept.Take(2).ToList() is [var label] && SeriesLabel.Of(label) is var series
                && (series.Kind == SeriesKind.Known || Phrase.Words(label) is ["rate" or "percent" or "%"]))
            {
                SeriesChoice.CheckLabel(layout.Table.Sheet.Place(), label, series, layout.Options.Indicator);
            }
        }
    }

    // The titles matter only where no heading or label says what is counted.
    public static void CheckTitles(Layout layout)
    {
        if (layout is not { Series: null, Options.Columns: [], Table.Sheet.IsCube: false }
            || layout.Counts.Any(column => SeriesLabel.Of(column.Label).Kind is SeriesKind.Known or SeriesKind.OtherCount))
        {
            return;
        }

        foreach (var title in layout.Table.Titles)
        {
            var label = layout.Titles.Indicator is { } own ? new(SeriesKind.Known, SeriesLabel.OfTitle(title) == own ? own : null)
                : new SeriesLabel(SeriesLabel.IsTitleOfRatio(title) ? SeriesKind.NotCount : SeriesKind.Unknown);
            SeriesChoice.CheckLabel(layout.Table.Sheet.Place(), title, label, layout.Options.Indicator);
        }
    }
}
