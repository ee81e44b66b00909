using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Forecasts;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class ExportCommand : Command
{
    private readonly DataOption data = new();
    private readonly ScenarioOption scenario = new();
    private readonly AgesOption ages = new();
    private readonly QuantilesOption quantiles = new();
    private readonly OutputOptions output;
    private readonly Option<string[]> regions = new("--region") { Description = "Only this region. Repeatable.", HelpName = "NAME" };
    private readonly Option<string> parent =
        new("--parent") { Description = "The children of this region, after any that --region names.", HelpName = "NAME" };
    private readonly Option<string[]> indicators =
        new("--indicator") { Description = "Only this indicator. Repeatable.", HelpName = "NAME" };
    private readonly Option<string> edition =
        new("--edition") { Description = "Print this edition's frozen rows, for all its scenarios.", HelpName = "NAME" };
    private readonly Option<string> asOf = new("--as-of")
    {
        Description = "Print what was the latest at this time, such as 2026-01-31T12:00:00Z. Without an offset it is UTC.",
        HelpName = "TIME",
    };

    public ExportCommand(Terminal terminal, SettingsSource settings)
        : base("export", "Print the stored forecasts, the latest by default.")
    {
        Add(data);
        Add(regions);
        Add(parent);
        Add(indicators);
        Add(asOf);
        Add(scenario);
        Add(edition);
        Add(ages);
        Add(quantiles);
        output = new OutputOptions(this, terminal);
        SetAction((parsed, cancellation) => ExportAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    private async Task ExportAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var (selection, chosen, bands) = (Selection(parsed), output.Format(parsed), ages.Bands(parsed));
        var probabilities = quantiles.Probabilities(parsed);
        chosen.CheckQuantiles(probabilities, bands);
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        if (parsed.GetValue(edition) is { } name)
        {
            var asksForMore = (bands, probabilities, parsed.GetValue(scenario)) is not (null, null, null);
            var frozen = await store.Editions(cancellation).RowsAsync(name, selection, chosen, asksForMore);
            await output.WriteAsync(parsed, frozen, cancellation);
            return;
        }

        if (await store.Database.ReadAsync(selection.UnknownAsync, cancellation) is { } unknown)
        {
            throw new InputException($"there is no region {UserText.Quote(unknown)}: one with a code goes by that, not its name");
        }

        var view = await store.Scenarios.ViewAsync(scenario.Chosen(parsed), selection, LocalStore.User, cancellation);
        await (probabilities is null
            ? output.WriteAsync(parsed, view.Read(selection, store.Database), bands, cancellation)
            : output.WriteAsync(parsed, QuantileRows.Of(view.ReadDistributions(selection, store.Database), probabilities), cancellation));
    }

    private ForecastSelection Selection(ParseResult parsed) => new(
        Array.ConvertAll(parsed.GetValue(regions) ?? [], RegionKey.Parse),
        Array.ConvertAll(parsed.GetValue(indicators) ?? [], Indicators.Parse),
        new ForecastQuery
        {
            ParentKey = parsed.GetValue(parent) is { } name ? RegionKey.Parse(name) : null,
            AsOf = parsed.GetValue(asOf) is { } time ? Instant.From(SubmissionParser.ParseTime(asOf.Name, time)) : null,
        });
}
