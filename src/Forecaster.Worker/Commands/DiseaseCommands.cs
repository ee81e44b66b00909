using System.CommandLine;
using Forecaster.Worker.Commands.Reproduce;
using Forecaster.Worker.Commands.Stability;

namespace Forecaster.Worker.Commands;

internal static class DiseaseCommands
{
    public static Dictionary<string, Func<Reproduction>> Papers => new()
    {
        ["tuberculosis"] = TuberculosisReproduction.Compute,
        ["filariasis"] = FilariasisReproduction.Compute,
    };

    public static Command[] All(Terminal terminal) => [new StabilityCommand(terminal)];
}
