using System.CommandLine;
using Forecaster.Worker.Commands.Ages;
using Forecaster.Worker.Commands.Reproduce;

namespace Forecaster.Worker.Commands;

internal static class AgeCommands
{
    public static Dictionary<string, Func<Reproduction>> Papers => new() { ["renewal"] = RenewalReproduction.Compute };

    public static Command[] All(Terminal terminal) => [new RenewalCommand(terminal), new LifeTableCommand(terminal)];
}
