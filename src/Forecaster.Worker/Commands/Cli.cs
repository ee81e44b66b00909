using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Forecaster.Core;
using Forecaster.Service;
using Forecaster.Worker.Commands.Ages;
using Forecaster.Worker.Commands.Backtest;
using Forecaster.Worker.Commands.Editions;
using Forecaster.Worker.Commands.Offline;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Questions;
using Forecaster.Worker.Commands.Reproduce;
using Forecaster.Worker.Commands.Review;
using Forecaster.Worker.Commands.Stability;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands;

/// <summary>The command line: the list of commands, and how their failures reach the user.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var settings = new SettingsSource(args);
        var root = new RootCommand("Forecasts yearly population and case counts with Kalman filters.");
        var groups = CommandsByTask(terminal, settings);
        groups.SelectMany(group => group.Commands).ToList().ForEach(root.Add);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new GroupedHelp(groups, (HelpAction)help.Action!);

        // A file or a region may start with an @.
        var parsed = root.Parse(args is [] ? ["--help"] : settings.OtherArguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            await terminal.Error.WriteLineAsync(UsageError(parsed));
            return ExitCode.BadInput;
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,

                // The service's host handles signals itself, and finishes the work in hand.
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (Exception exception)
        {
            var cause = exception is AggregateException { InnerException: { } inner } ? inner : exception;
            await terminal.Error.WriteLineAsync($"error: {cause.Message}");
            return cause is InputException or RefusalException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static (string Task, Command[] Commands)[] CommandsByTask(Terminal terminal, SettingsSource settings) =>
    [
        ("Try a file, and store nothing",
        [
            new ForecastCommand(terminal, settings),
            new ReadCommand(terminal),
            new BacktestCommand(terminal, settings),
            new ModelsCommand(terminal),
        ]),
        ("Store counts, and publish forecasts",
        [
            new RunCommand(terminal, settings),
            new ServeCommand(settings),
            new SubmitCommand(terminal, settings),
            new AssignCommand(terminal, settings),
            new EndCommand(terminal, settings),
        ]),
        ("Use the forecasts",
        [
            new ExportCommand(terminal, settings),
            new ProbabilityCommand(terminal, settings),
            new TotalCommand(terminal, settings),
            new SurprisesCommand(terminal, settings),
            new ExplainCommand(terminal, settings),
            new EditionCommands(terminal, settings).All(),
        ]),
        ("Review what has come in",
        [
            ListCommands.Concerns(terminal, settings),
            ListCommands.Holds(terminal, settings),
            ConfirmCommand.Confirm(terminal, settings),
            ConfirmCommand.Unconfirm(terminal, settings),
            ListCommands.Confirmations(terminal, settings),
            ListCommands.Submissions(terminal, settings),
            new UndoCommand(terminal, settings),
        ]),
        ("Look after the store",
        [
            new StatusCommand(terminal, settings),
            new KeptCommand(terminal, settings),
            new BackupCommand(terminal, settings),
        ]),
        ("Analyse an age table or a model",
        [
            new LifeTableCommand(terminal),
            new RenewalCommand(terminal),
            new StabilityCommand(terminal, settings),
        ]),
        ("Check the source papers", [new ReproduceCommand(terminal)]),
    ];

    private static string UsageError(ParseResult parsed)
    {
        var names = parsed.Tokens.Where(token => token.Type == TokenType.Command).Select(token => $"{token.Value} ");

        // The parser would say only that a command is required.
        var cause = parsed.CommandResult.Command is RootCommand && parsed.UnmatchedTokens is [[not '-', ..] word, ..]
            ? $"there is no command {UserText.Quote(word)}"
            : parsed.Errors[0].Message;
        return $"error: {cause}\nSee 'forecaster {string.Concat(names)}--help'.";
    }
}
