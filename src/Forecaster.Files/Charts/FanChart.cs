using System.Globalization;
using System.Xml.Linq;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using static Forecaster.Files.Charts.Svg;

namespace Forecaster.Files.Charts;

/// <param name="Counts">The yearly totals, earliest first.</param>
/// <param name="Scenarios">Drawn as lines over the forecast's intervals.</param>
internal sealed record FanPanel(ForecastPublished Forecast, IReadOnlyList<Count> Counts, IReadOnlyList<ForecastPublished> Scenarios);

/// <summary>Draws counts and forecasts as SVG, one panel to a series.</summary>
internal static class FanChart
{
    private const int Width = 760;
    private const int Height = 400;
    private const int Top = 72;
    private const int Bottom = Height - 64;
    private const int Margin = 28;
    private const int LongestTitle = 64;
    private const int LinesInLegendRow = 4;
    private const int LegendRow = 20;

    // Okabe and Ito's colours, which readers with any colour vision can tell apart. The dashes do the same in black and white.
    private static readonly (string Colour, string Dashes)[] Pens =
        [("#d55e00", "8 4"), ("#009e73", "2 3"), ("#cc79a7", "10 3 2 3"), ("#e69f00", "4 4"), ("#000000", "14 4")];

    public static XElement Draw(IReadOnlyList<FanPanel> panels)
    {
        var columns = panels.Count > 1 ? 2 : 1;
        var height = Height + (LegendRow * ((panels.Max(one => one.Scenarios.Count) + LinesInLegendRow - 1) / LinesInLegendRow));
        return Picture(
            Width * columns,
            height * ((panels.Count + columns - 1) / columns),
            string.Join("; ", panels.Select(one => $"{Title(one.Forecast)}: {one.Forecast.Indicator}")),
            panels.Select((panel, i) =>
                Element("g", [("transform", $"translate({i % columns * Width} {i / columns * height})")], Panel(panel))));
    }

    private static IEnumerable<XElement> Panel(FanPanel panel)
    {
        var (forecast, counts, points) = (panel.Forecast, panel.Counts, panel.Forecast.Points);
        var values = counts.Select(count => count.Value).Concat(points.SelectMany(p => new double[] { p.Lower95, p.Upper95 }))
            .Concat(panel.Scenarios.SelectMany(one => one.Points, (_, point) => (double)point.Value)).ToList();
        var y = Axis.Over(values.Min(), values.Max(), steps: 6, Bottom, Top).Rounded();
        var left = Margin + 8 + (7 * Number(y.Most).Length);

        // The fan opens from the last count. A lone year without one is given some width, or it would not show.
        List<(double Year, ForecastPoint Point)> fan = counts is [.., var last] && last.Year == forecast.Origin
            ? [(last.Year, Certain(last)), .. points.Select(p => ((double)p.Year, p))]
            : points is [var only] ? [(only.Year - 0.3, only), (only.Year + 0.3, only)] : [.. points.Select(p => ((double)p.Year, p))];
        var x = Axis.Over(counts is [var first, ..] ? first.Year : forecast.Origin, fan[^1].Year, steps: 10, left, Width - Margin);

        string Path(IEnumerable<(double Year, ForecastPoint Point)> along, Func<ForecastPoint, long> value) =>
            string.Join(' ', along.Select(one => FormattableString.Invariant($"{x.At(one.Year)},{y.At(value(one.Point))}")));
        XElement Band(string name, string fill, Func<ForecastPoint, long> lower, Func<ForecastPoint, long> upper) =>
            Element("polygon", [("class", name), ("fill", fill), ("points", $"{Path(fan, upper)} {Path(Enumerable.Reverse(fan), lower)}")]);

        var radius = counts.Count > 80 ? 1.5 : 3;
        var inferred = forecast is { Inferred: true, Model: not "sum" } ? ", inferred" : "";
        var made = $"{(forecast.Model == "sum" ? "summed over its regions" : $"forecast by {forecast.Model}")} from {forecast.Origin}";
        var warnings = forecast.Warnings.Kinds() is { } kinds ? $" (warnings: {kinds})" : "";
        return
        [
            Text(Margin, 32, Shortened(Title(forecast)), ("font-size", 18), ("font-weight", "bold"), ("fill", Ink)),
            Label(Margin, 52, $"{forecast.Indicator}{inferred}, {made}{warnings}"),
            Band("interval95", Outer, p => p.Lower95, p => p.Upper95),
            Band("interval80", Inner, p => p.Lower80, p => p.Upper80),
            .. y.Ticks.Select(tick => Rule(left, y.At(tick), Width - Margin, y.At(tick))),
            .. y.Ticks.Select(tick => Label(left - 8, y.At(tick) + 4, Number(tick), "end")),
            .. x.Ticks.Select(tick => Rule(x.At(tick), Bottom, x.At(tick), Bottom + 5)),
            .. x.Ticks.Select(tick => Label(x.At(tick), Bottom + 20, $"{(int)tick}", "middle")),
            Element(
                "polyline",
                [("class", "forecast"), ("points", Path(fan, p => p.Value)), ("fill", "none"), ("stroke", Accent), ("stroke-width", 2.5)]),
            .. counts.Select(count => Element(
                "circle",
                [("class", "count"), ("cx", x.At(count.Year)), ("cy", y.At(count.Value)), ("r", radius), ("fill", Ink)],
                Element("title", [], $"{count.Year}: {Number(count.Value)}"))),
            .. panel.Scenarios.SelectMany((scenario, i) => ScenarioLine(
                scenario.Scenario!, i, left,
                Path(fan.Where(one => one.Year == forecast.Origin).Concat(scenario.Points.Select(p => ((double)p.Year, p))), p =>
                    p.Value))),
            .. Legend(left, Height - 18),
        ];
    }

    /// <summary>The line, and its entry in the legend.</summary>
    private static IEnumerable<XElement> ScenarioLine(string name, int index, int left, string points)
    {
        var (colour, dashes) = Pens[index % Pens.Length];
        var (x, y) = (left + (160 * (index % LinesInLegendRow)), Height + (LegendRow * (index / LinesInLegendRow)));
        return [Line(points), Line($"{x},{y} {x + 26},{y}"), Label(x + 32, y + 4, name)];

        XElement Line(string along) => Element(
            "polyline",
            [("class", "scenario"), ("points", along), ("fill", "none"), ("stroke", colour), ("stroke-width", 2),
                ("stroke-dasharray", dashes)]);
    }

    private static IEnumerable<XElement> Legend(int x, int y) =>
    [
        Element("circle", [("cx", x + 4), ("cy", y - 4), ("r", 3), ("fill", Ink)]),
        Label(x + 14, y, "Count"),
        Element("rect", [("x", x + 70), ("y", y - 5), ("width", 18), ("height", 2.5), ("fill", Accent)]),
        Label(x + 94, y, "Forecast"),
        Element("rect", [("x", x + 166), ("y", y - 10), ("width", 18), ("height", 12), ("fill", Inner)]),
        Label(x + 190, y, "80% interval"),
        Element("rect", [("x", x + 286), ("y", y - 10), ("width", 18), ("height", 12), ("fill", Outer)]),
        Label(x + 310, y, "95% interval"),
    ];

    private static ForecastPoint Certain(Count count)
    {
        var value = (long)Math.Round(count.Value);
        return new ForecastPoint(count.Year, value, value, value, value, value);
    }

    private static string Title(ForecastPublished forecast) => forecast.Name is { } name ? $"{name} ({forecast.Region})" : forecast.Region;

    private static string Shortened(string text) => new StringInfo(text) is { LengthInTextElements: > LongestTitle } whole
        ? $"{whole.SubstringByTextElements(0, LongestTitle)}…"
        : text;
}
