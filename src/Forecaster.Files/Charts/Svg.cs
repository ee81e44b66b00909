using System.Globalization;
using System.Xml.Linq;

namespace Forecaster.Files.Charts;

/// <summary>The marks and colours that charts share. They use no script or style sheet, so any viewer shows them.</summary>
internal static class Svg
{
    public const string Ink = "#17212b";
    public const string Muted = "#566372";
    public const string Accent = "#1663c7";
    public const string Inner = "#a9c7ee";
    public const string Outer = "#dbe8f8";

    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    /// <param name="title">For a reader who cannot see it.</param>
    public static XElement Picture(int width, int height, string title, IEnumerable<XElement> marks) => Element(
        "svg",
        [("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"), ("role", "img"), ("font-family", "sans-serif")],
        Element("title", [], title),
        Element("rect", [("width", width), ("height", height), ("fill", "white")]),
        marks);

    public static string Number(double value) => value.ToString("#,0.##", CultureInfo.InvariantCulture);

    public static XElement Rule(double x1, double y1, double x2, double y2) =>
        Element("line", [("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", Muted), ("stroke-opacity", 0.2)]);

    public static XElement Label(double x, double y, string text, string anchor = "start") =>
        Text(x, y, text, ("font-size", 12), ("fill", Muted), ("text-anchor", anchor));

    public static XElement Text(double x, double y, string text, params (string, object)[] attributes) =>
        Element("text", [("x", x), ("y", y), .. attributes], text);

    public static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Namespace + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}
