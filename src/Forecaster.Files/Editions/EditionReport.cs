using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using System.Xml.Linq;
using Fluid;
using Forecaster.Core.Counts;
using Forecaster.Core.Editions;
using Forecaster.Files.Charts;
using Forecaster.Files.Output;

namespace Forecaster.Files.Editions;

/// <summary>An edition as one page that needs no other file, and as a workbook.</summary>
internal static class EditionReport
{
    private const int LongestSheetName = 31;

    private static readonly Lazy<IFluidTemplate> Template = new(() =>
    {
        using var text = new StreamReader(typeof(EditionReport).Assembly.GetManifestResourceStream("report.liquid")!);
        return new FluidParser(new() { AllowFunctions = true }).Parse(text.ReadToEnd());
    });

    /// <summary>The template encodes all that it is given, but for the charts, whose text is encoded as XML.</summary>
    public static async Task<string> HtmlAsync(ListedEdition edition, EditionContent content)
    {
        var notes = new EditionNotes(edition, content, isFull: false);
        var sections = IndicatorsOf(content).Select(indicator =>
        {
            var tables = new IndicatorTables(content, indicator, isFull: false);
            return new Dictionary<string, object?>
            {
                ["heading"] = char.ToUpperInvariant(indicator[0]) + indicator[1..],
                ["summary"] = Shown(tables.KeyFigures),
                ["charts"] =
                    new[] { tables.Fan is { } fan ? FanChart.Draw([fan]) : null, tables.Ages is { } ages ? Pyramid.Draw(ages) : null }
                    .Select(chart => chart?.ToString(SaveOptions.DisableFormatting)).OfType<string>().ToList(),
                ["details"] = Shown([.. tables.Details]),
            };
        });
        var context = new TemplateContext()
            .SetValue("title", content.Summary.Title)
            .SetValue("dateline", notes.Dateline)
            .SetValue("standing", notes.Standing ?? "")
            .SetValue("override", notes.Override ?? "")
            .SetValue("sections", sections.ToList())
            .SetValue("grounds", Shown(notes.Assumptions, notes.Warnings, notes.Sources))
            .SetValue("method", notes.Method.ToList())
            .SetValue("backtest", Shown(notes.Backtest))
            .SetValue("citation", notes.Citation);
        return await Template.Value.RenderAsync(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    public static IEnumerable<(string Name, Rows Rows)> Sheets(ListedEdition edition, EditionContent content, Rows forecasts, Rows counts)
    {
        var (notes, indicators) = (new EditionNotes(edition, content, isFull: true), IndicatorsOf(content));
        var tables = indicators.SelectMany((indicator, i) =>
        {
            var own = new IndicatorTables(content, indicator, isFull: true);
            return own.Details.Prepend(own.KeyFigures)
                .Select(table => indicators is [_] ? table : table with { Sheet = Shortened($"{i + 1} {table.Sheet}, {indicator}") });
        }).Concat([notes.Assumptions, notes.Warnings, notes.Sources, notes.Backtest]).Where(table => table.Rows.Columns is not []).ToList();
        (string Item, string? Text)[] cover =
        [
            ("Title", content.Summary.Title), ("Edition", notes.Dateline), ("Standing", notes.Standing), ("Override", notes.Override),
            ("Cite as", notes.Citation), .. notes.Method.Select(text => ("Method", text)),
            .. tables.Select(table => (table.Sheet, table.Note)),
        ];
        return
        [
            ("Edition",
                new(["Item", "Text"], cover.Where(one => one.Text is not null).Select(one => new object?[] { one.Item, one.Text }))),
            .. tables.Select(table => (table.Sheet, table.Rows)),
            ("Forecasts", forecasts), ("Counts", counts), ("About", ForecastWorkbook.About),
        ];

        static string Shortened(string name) => name[..Math.Min(name.Length, LongestSheetName)];
    }

    private static List<string> IndicatorsOf(EditionContent content) =>
        [.. content.Summary.Indicators.OrderBy(indicator => indicator != Indicators.Population)];

    /// <summary>Tables as the template takes them, without those that are empty.</summary>
    private static List<Dictionary<string, object?>> Shown(params ReportTable[] tables) =>
    [
        .. from table in tables
           where table.Rows.Columns is not []
           let rows = table.Rows.Values.ToList()
           let kinds = table.Rows.Columns.Select((_, i) => rows.Exists(row => IsFigure(row[i])) ? "figure" : "text").ToList()
           select new Dictionary<string, object?>
           {
               ["caption"] = table.Caption,
               ["note"] = table.Note,
               ["kinds"] = kinds,
               ["columns"] = table.Rows.Columns.ToList(),
               ["rows"] = rows.ConvertAll(row => Array.ConvertAll(row, Text)),
           },
    ];

    private static bool IsFigure(object? cell) => cell is int or long or double or decimal or IndicatorTables.Suppressed;

    private static string Text(object? cell) => cell switch
    {
        long or double => string.Create(CultureInfo.InvariantCulture, $"{cell:#,0.######}").Replace('-', '−'),
        decimal => Rows.Text(cell).Replace('-', '−'),
        _ => Rows.Text(cell),
    };
}
