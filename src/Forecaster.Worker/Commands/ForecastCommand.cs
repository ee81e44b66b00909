using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Ledger;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Plot;

namespace Forecaster.Worker.Commands;

internal sealed class ForecastCommand : Command
{
    private readonly HorizonOption horizon = new();
    private readonly FormatOption format = new();
    private readonly PlotOption plot = new();
    private readonly Terminal terminal;
    private readonly FileArguments files;
    private readonly ModelArguments model;

    public ForecastCommand(Terminal terminal)
        : base("forecast", "Print the numbers that the service would publish, without storing anything.")
    {
        this.terminal = terminal;
        Add(horizon);
        model = new ModelArguments(this);
        Add(format);
        Add(plot);
        files = new FileArguments(this, ArgumentArity.OneOrMore);
        SetAction(Run);
    }

    public static string NoForecast(string region, string indicator, string reason) =>
        $"error: no forecast of {indicator} for {UserText.Quote(region)}: {reason}";

    private int Run(ParseResult parsed)
    {
        var chart = plot.Open(parsed);
        var ledger = new MemoryLedger();
        var notes = new HashSet<string>();
        foreach (var submission in model.Assign(parsed, files.Submissions(parsed)).Ahead())
        {
            var receipt = ledger.Take(submission, TimeProvider.System.GetUtcNow());
            notes.UnionWith(receipt.Rejected is [var first, ..] ? throw new InputException(first.Reason) : receipt.Notes);
        }

        var failures = new List<SeriesFailure>();
        var forecasts = ledger.Forecast(parsed.GetValue(horizon) ?? HorizonOption.Default).SelectMany(region =>
        {
            failures.AddRange(region.Failures);
            chart?.Add(region.Forecasts);
            return region.Forecasts;
        });
        ForecastRows.Of(forecasts).Write(terminal.Output, parsed.GetValue(format));

        foreach (var note in notes)
        {
            terminal.Error.WriteLine($"note: {note}");
        }

        foreach (var failure in failures)
        {
            terminal.Error.WriteLine(NoForecast(failure.Region.Region, failure.Indicator, failure.Reason));
        }

        chart?.Save(terminal.Error);
        return failures.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
