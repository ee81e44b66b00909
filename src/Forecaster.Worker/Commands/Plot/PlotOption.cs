using System.CommandLine;

namespace Forecaster.Worker.Commands.Plot;

internal sealed class PlotOption : Option<string>
{
    public PlotOption()
        : base("--plot")
    {
        Description = $"Also draw the counts and forecasts as fan charts, for up to {PlotFile.MostPanels} series.";
        HelpName = "FILE.svg";
    }

    /// <summary>Null where no plot is asked for.</summary>
    public PlotFile? Open(ParseResult parsed) => parsed.GetValue(this) is { } path ? new PlotFile(path) : null;
}
