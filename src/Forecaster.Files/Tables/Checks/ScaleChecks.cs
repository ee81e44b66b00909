using Forecaster.Core;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Checks;

/// <summary>Refuses a table that speaks of thousands or millions without saying plainly which numbers are meant.</summary>
internal static class ScaleChecks
{
    public static void Check(Layout layout)
    {
        var (sheet, scales) = (layout.Table.Sheet, layout.Titles.Scales);
        layout.Table.Remarks.Append(sheet.Name).OfType<string>().ToList().ForEach(remark => CheckNote(layout, sheet.FileName, remark));
        if (sheet.ShowsScaled && layout.Options.Scale is null && Named(layout) is [_, ..] named)
        {
            throw Question.Ask(
                sheet.Place(),
                "a scale is named, but the cells' format already shortens the numbers that they hold",
                ScaleChoices(named.Prepend(1)));
        }

        foreach (var column in layout.Unused.Where(column => column.Role is Role.Unknown or Role.Series or Role.Breakdown or Role.Remark))
        {
            if (layout.Survey[column].Kept.Where(label => label.Length > 0).Take(2).ToList() is [var label]
                && (column.Role != Role.Remark || (column.HoldsText && label.Length < 40)))
            {
                CheckNote(layout, $"{sheet.Place()}, column {UserText.Quote(column.Name)}", label);
            }
        }

        // A unit under the first year only is most likely meant for all of them.
        if (layout.Options.Scale is null && layout.Counts.GroupBy(column => column.Indicator).FirstOrDefault(series =>
            series.Any(column => column.Scale is null) && series.Any(column => column.Scale is not null)) is { } mixed)
        {
            var (scaled, bare) = (mixed.First(column => column.Scale is not null), mixed.First(column => column.Scale is null));
            throw Question.Ask(
                sheet.Place(),
                $"column {sheet.ColumnName(scaled.Column.Index)} names a scale and column {sheet.ColumnName(bare.Column.Index)} does not. "
                + "If they differ, read them apart with --column",
                ScaleChoices(scaled.Scale!.Value));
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

    /// <summary>A scale in a note may be about these numbers or about others, so it is never applied unasked.</summary>
    public static void CheckNote(Layout layout, string place, string note)
    {
        if (layout.Options.Scale is null && !layout.Table.With(Role.Multiplier).Any() && ScaleText.Of(note) is { } scale
            && !layout.Table.With(Role.Unit).Any() && !Named(layout).Contains(scale))
        {
            throw Question.Ask(place, $"{UserText.Quote(Phrase.Clean(note))} may give a scale", ScaleChoices(scale));
        }
    }

    private static List<double> Named(Layout layout) =>
    [
        .. layout.Titles.Scales,
        .. layout.Counts.Select(column => column.Scale).Concat(layout.RowSeries?.Values.Select(series => series.Scale) ?? [])
            .Concat(layout.Table.With(Role.Unit).SelectMany(unit => unit.Sample).Select(ScaleText.Of)).OfType<double>(),
    ];

    private static Suggestion[] ScaleChoices(params IEnumerable<double> scales) =>
        [.. scales.Append(1).Select(scale => Suggestion.Numbers("--scale", UserText.Number(scale)))];
}
