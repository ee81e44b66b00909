using System.CommandLine;
using Forecaster.Worker.Commands.Backtest;
using Forecaster.Worker.Commands.Reproduce;

namespace Forecaster.Worker.Commands;

internal static class AutoCommands
{
    public static Dictionary<string, Func<Reproduction>> Papers => [];

    public static Command[] All(Terminal terminal) => [new BacktestCommand(terminal)];
}
