using System.Globalization;
using System.Xml.Linq;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Worker.Commands.Plot;

/// <summary>Draws counts and forecasts as SVG, one panel to a series. It has no script or style sheet, so any viewer shows it.</summary>
internal static class FanChart
{
    private const int Width = 760;
    private const int Height = 400;
    private const int Top = 72;
    private const int Bottom = Height - 64;
    private const int Margin = 28;
    private const int LongestTitle = 64;
    private const string Ink = "#17212b";
    private const string Muted = "#566372";
    private const string Accent = "#1663c7";
    private const string Inner = "#a9c7ee";
    private const string Outer = "#dbe8f8";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static XDocument Draw(IReadOnlyList<SeriesForecast> forecasts)
    {
        var columns = forecasts.Count > 1 ? 2 : 1;
        var (width, height) = (Width * columns, Height * ((forecasts.Count + columns - 1) / columns));
        var panels = forecasts.Select((forecast, i) =>
            Element("g", [("transform", $"translate({i % columns * Width} {i / columns * Height})")], Panel(forecast)));
        return new XDocument(Element(
            "svg",
            [("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"), ("font-family", "sans-serif")],
            new XElement(Svg + "title", string.Join("; ", forecasts.Select(f => $"{Title(f)}: {f.Forecast.Indicator}"))),
            Element("rect", [("width", width), ("height", height), ("fill", "white")]),
            panels));
    }

    private static IEnumerable<XElement> Panel(SeriesForecast forecast)
    {
        var counts = Years.Totals(forecast.Region.UsedCounts, forecast.Forecast.Indicator);
        var points = forecast.Forecast.Points;
        var values = counts.Select(count => count.Value).Concat(points.SelectMany(p => new double[] { p.Lower95, p.Upper95 })).ToList();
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
        var inferred = forecast.Inferred ? ", inferred" : "";
        var made = $"forecast by {forecast.Choice.Kind.Name} from {forecast.Origin}";
        var warnings = forecast.Warnings.ToMessages().Kinds() is { } kinds ? $" (warnings: {kinds})" : "";
        return
        [
            Text(Margin, 32, Shortened(Title(forecast)), ("font-size", 18), ("font-weight", "bold"), ("fill", Ink)),
            Label(Margin, 52, $"{forecast.Forecast.Indicator}{inferred}, {made}{warnings}"),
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
                new XElement(Svg + "title", $"{count.Year}: {Number(count.Value)}"))),
            .. Legend(left, Height - 18),
        ];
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

    private static string Title(SeriesForecast forecast) =>
        forecast.Region.Name is { } name ? $"{name} ({forecast.Region.Region})" : forecast.Region.Region;

    private static string Shortened(string text) => new StringInfo(text) is { LengthInTextElements: > LongestTitle } whole
        ? $"{whole.SubstringByTextElements(0, LongestTitle)}…"
        : text;

    private static string Number(double value) => value.ToString("#,0.##", CultureInfo.InvariantCulture);

    private static XElement Rule(double x1, double y1, double x2, double y2) =>
        Element("line", [("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", Muted), ("stroke-opacity", 0.2)]);

    private static XElement Label(double x, double y, string text, string anchor = "start") =>
        Text(x, y, text, ("font-size", 12), ("fill", Muted), ("text-anchor", anchor));

    private static XElement Text(double x, double y, string text, params (string, object)[] attributes) =>
        Element("text", [("x", x), ("y", y), .. attributes], text);

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}
