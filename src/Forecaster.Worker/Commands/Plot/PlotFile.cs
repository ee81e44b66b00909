using System.Text;
using System.Xml;
using System.Xml.Linq;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Files.Charts;

namespace Forecaster.Worker.Commands.Plot;

/// <summary>Keeps the first forecasts as they pass on their way to being printed, and then draws them.</summary>
internal sealed class PlotFile
{
    public const int MostPanels = 24;

    private readonly List<SeriesForecast> panels = [];
    private readonly string path;
    private int seen;

    /// <exception cref="InputException">The path is not that of an SVG file in a folder that exists.</exception>
    public PlotFile(string path)
    {
        // This also saves the counts from being overwritten by "--plot counts.csv".
        this.path = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
            ? path
            : throw new InputException($"--plot writes SVG, so its file must end in .svg, unlike {UserText.Quote(path)}");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException($"--plot {UserText.Printable(path)}: there is no such folder");
        }
    }

    public void Add(IReadOnlyList<SeriesForecast> forecasts)
    {
        panels.AddRange(forecasts.Take(MostPanels - panels.Count));
        seen += forecasts.Count;
    }

    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(TextWriter notes)
    {
        if (panels.Count == 0)
        {
            notes.WriteLine("note: there is no forecast to plot");
            return;
        }

        try
        {
            using var file = File.Create(path);
            using var writer = XmlWriter.Create(file, new() { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
            new XDocument(FanChart.Draw(panels.ConvertAll(one =>
                new FanPanel(one.ToMessage(), Years.Totals(one.Region.UsedCounts, one.Indicator), Scenarios: [])))).Save(writer);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"--plot {UserText.Printable(path)}: {exception.Message}", exception);
        }

        if (seen > panels.Count)
        {
            notes.WriteLine($"note: the plot shows the first {panels.Count} of {seen} series; choose others with --where");
        }
    }
}
