using System.CommandLine;
using Forecaster.Worker.Commands.Reproduce;

namespace Forecaster.Worker.Commands;

internal static class AgeCommands
{
    public static Dictionary<string, Func<Reproduction>> Papers => [];

    public static Command[] All(Terminal terminal) => [];
}
