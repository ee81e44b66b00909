using System.Globalization;
using System.Xml.Linq;

namespace Forecaster.Worker.Tests.Commands;

public sealed class PlotTests : IDisposable
{
    private const string Header = "region,indicator,year,value\n";

    private readonly TempFolder folder = new();

    [Fact]
    public async Task Jember_MarksLieWhereTheAxisSaysThatThePrintedNumbersAre()
    {
        var rows = (await CommandRun.JsonOf("forecast", Samples.JemberFile, "--plot", folder["a.svg"])).EnumerateArray().ToList();

        var svg = XDocument.Load(folder["a.svg"]);
        var labels = svg.Descendants().Where(one => (string?)one.Attribute("text-anchor") == "end").ToList();
        var rules = svg.Descendants().Where(one => one.Attribute("y1") is { } y && y.Value == one.Attribute("y2")!.Value).ToList();
        var (bottom, top) = ((double)rules[0].Attribute("y1")!, (double)rules[^1].Attribute("y1")!);
        var (least, most) = (Number(labels[0].Value), Number(labels[^1].Value));
        void AssertAt(IEnumerable<double> values, IEnumerable<double> heights) => Assert.Equal(
            values.Select(value => bottom + ((value - least) / (most - least) * (top - bottom))), heights, (a, b) => Math.Abs(a - b) < 0.1);
        IEnumerable<double> Column(string name) => rows.Select(row => row.GetProperty(name).GetDouble());

        var dots = Marks(svg, "count").Select(mark => (double)mark.Attribute("cy")!);
        AssertAt(Samples.Jember.Measurements.Select(one => one.Value!.Value), dots);
        AssertAt(Column("value"), Heights(svg, "forecast")[1..]);
        AssertAt([.. Column("upper80"), .. Column("lower80").Reverse()], Heights(svg, "interval80")[1..^1]);
        AssertAt([.. Column("upper95"), .. Column("lower95").Reverse()], Heights(svg, "interval95")[1..^1]);
    }

    [Theory]
    [InlineData("<img src=x onerror=alert(1)>", 0)]
    [InlineData("A & B ]]>", 1_000_000_000_000)]
    public async Task OneCount_GivesAChart_WithTheRegionAsText(string region, long value)
    {
        var file = folder.Write("a.csv", $"{Header}{region},population,2020,{value}");

        await CommandRun.OutputOf("forecast", file, "--plot", folder["a.svg"]);

        var svg = XDocument.Load(folder["a.svg"]);
        Assert.Contains(svg.Descendants(), one => one.Name.LocalName == "text" && one.Value == region);
        Assert.All(Heights(svg, "interval95"), height => Assert.InRange(height, 0, (double)svg.Root!.Attribute("height")!));
    }

    [Fact]
    public async Task ManySeries_AreAllPrinted_AndTheFirstAreDrawn()
    {
        var file = folder.Write("a.csv", Header + string.Join('\n', Enumerable.Range(0, 30).Select(i => $"r{i},population,2020,{i}")));

        var run = await CommandRun.Of("forecast", file, "--plot", folder["a.svg"], "--format", "csv", "--horizon", "1");

        Assert.Equal(31, run.Output.TrimEnd().Split('\n').Length);
        Assert.Equal(24, Marks(XDocument.Load(folder["a.svg"]), "forecast").Count());
        Assert.Contains("first 24 of 30", run.Error);
    }

    [Theory]
    [InlineData("a.csv", "must end in .svg")]
    [InlineData("missing/a.svg", "no such folder")]
    public async Task BadPath_IsRefused_AndTheCountsAreLeftAlone(string name, string words)
    {
        var file = folder.Write("a.csv", $"{Header}a,population,2020,5");

        Assert.Contains(words, await CommandRun.RefusalOf("forecast", file, "--plot", folder[name]));
        Assert.StartsWith(Header, File.ReadAllText(file));
    }

    public void Dispose() => folder.Dispose();

    private static IEnumerable<XElement> Marks(XDocument svg, string kind) =>
        svg.Descendants().Where(one => (string?)one.Attribute("class") == kind);

    private static double[] Heights(XDocument svg, string kind) =>
        [.. Marks(svg, kind).Single().Attribute("points")!.Value.Split(' ').Select(point => Number(point.Split(',')[1]))];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
