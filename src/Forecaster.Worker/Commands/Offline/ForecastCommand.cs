using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Plot;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Offline;

internal sealed class ForecastCommand : Command
{
    private readonly HorizonOption horizon = HorizonOption.WithSettingAsDefault();
    private readonly UntilOption until = new();
    private readonly AssumeOption assume = new();
    private readonly ScenarioOption scenario = new();
    private readonly AgesOption ages = new();
    private readonly QuantilesOption quantiles = new();
    private readonly Terminal terminal;
    private readonly FileArguments files;
    private readonly ModelArguments model;
    private readonly OutputOptions output;
    private readonly Option<string> plot = new("--plot")
    {
        Description = $"Also draw the counts and forecasts as fan charts, for up to {PlotFile.MostPanels} series.",
        HelpName = "FILE.svg",
    };

    public ForecastCommand(Terminal terminal, SettingsSource settings)
        : base("forecast", "Print the numbers that the service would publish, without storing anything.")
    {
        this.terminal = terminal;
        Add(horizon);
        Add(until);
        model = new ModelArguments(this);
        Add(assume);
        Add(scenario);
        Add(ages);
        Add(quantiles);
        output = new OutputOptions(this, terminal);
        Add(plot);
        files = new FileArguments(this, ArgumentArity.OneOrMore) { NamesRegionsAfterFiles = true };
        SetAction((parsed, cancellation) => RunAsync(
            parsed,
            new(parsed.GetValue(horizon) ?? settings.LoadHorizon(), until.Year(parsed, horizon)),
            settings.LoadReview().Hold,
            cancellation));
    }

    private async Task<int> RunAsync(ParseResult parsed, Horizon years, bool isHolding, CancellationToken cancellation)
    {
        var chart = parsed.GetValue(plot) is { } path ? new PlotFile(path) : null;
        var (store, bands) = (new MemoryStore(), ages.Bands(parsed));
        var probabilities = quantiles.Probabilities(parsed);
        output.Format(parsed).CheckQuantiles(probabilities, bands);
        var notes = new HashSet<string>();
        foreach (var submission in assume.After(parsed, model.Assign(parsed, files.Submissions(parsed))).Ahead())
        {
            var receipt = store.Take(submission, TimeProvider.System.GetUtcNow());
            notes.UnionWith(receipt.Rejected is [var first, ..] ? throw new InputException(first.Reason) : receipt.Notes);
        }

        var (failures, heldAssumptions) = (new List<SeriesFailure>(), new List<HeldCount>());
        var name = scenario.Chosen(parsed);
        if (name is not null && !store.Scenarios.Contains(name))
        {
            throw ScenarioComparison.Unknown(name, store.Scenarios);
        }

        var comparison = name is null ? null : new ScenarioComparison(store.Forecast(years, isHolding));
        var forecasts = store.Forecast(years, isHolding, scenario: name).SelectMany(region =>
        {
            failures.AddRange(region.Failures);
            heldAssumptions.AddRange(region.Region.Details.Assumptions is []
                ? []
                : HeldAssumption.Among(region.Forecasts.SelectMany(one => one.Warnings))
                    .Select(held => held.ToMessage(region.Region.Region)));
            chart?.Add(region.Forecasts);
            return region.Forecasts;
        });
        var messages = forecasts.Select(one => comparison?.Of(one, name!).Forecast ?? one.ToMessage());
        if (probabilities is not null)
        {
            var distributions = forecasts.Select(one => comparison?.Of(one, name!) ?? one.ToDistribution());
            await output.WriteAsync(parsed, QuantileRows.Of(distributions, probabilities), cancellation);
        }
        else if (output.AreGiven(parsed))
        {
            await output.WriteAsync(parsed, messages, bands, cancellation);
        }
        else
        {
            const string Advice = "For all of them, add `--output forecasts.xlsx`, or `--format table`.";
            ForecastLines.Write(messages, bands, format: null, Advice, terminal.Output);
        }

        terminal.WriteNotes(files.ParentNotes(store.HasParent).Concat(notes));
        List<HeldCount> holds = [.. store.Holds, .. heldAssumptions];
        HoldLines.Write(holds, holds.Count, "If they are right, add --confirmed.", terminal.Error);
        failures.ForEach(failure => terminal.WriteFailure(failure.Region.Region, failure.Indicator, failure.Reason));
        chart?.Save(terminal.Error);
        return failures.Count == 0 ? ExitCode.Done : ExitCode.BadInput;
    }
}
