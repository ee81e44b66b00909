using System.CommandLine;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Reproduce;

internal sealed class ReproduceCommand : Command
{
    private static readonly Dictionary<string, Func<Reproduction>> Papers = new()
    {
        ["jember"] = JemberReproduction.Compute,
        ["tuberculosis"] = TuberculosisReproduction.Compute,
        ["filariasis"] = FilariasisReproduction.Compute,
        ["renewal"] = RenewalReproduction.Compute,
    };

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Compute a paper's figures and print them beside the published ones.")
    {
        var paper = new Argument<string>("PAPER") { Description = "Which paper." }.AcceptOnlyFromAmong([.. Papers.Keys]);
        var format = new FormatOption();
        Add(paper);
        Add(format);
        SetAction(parsed => Papers[parsed.GetRequiredValue(paper)]().Write(terminal, parsed.GetValue(format)));
    }
}
