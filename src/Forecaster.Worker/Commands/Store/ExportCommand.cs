using System.CommandLine;
using Forecaster.Contracts;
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
    private readonly Option<string> format = new("--format")
    {
        Description = "How to write the rows. The default is table, or what the name of --output ends in.",
        HelpName = "table|csv|json|sdmx-csv|xlsx|parquet",
    };

    private readonly Option<string> output = new("--output") { Description = "Write to this file, and print nothing.", HelpName = "FILE" };
    private readonly Option<string[]> regions = new("--region") { Description = "Only this region. Repeatable.", HelpName = "NAME" };
    private readonly Option<string> parent =
        new("--parent") { Description = "The children of this region, after any that --region names.", HelpName = "NAME" };
    private readonly Option<string[]> indicators =
        new("--indicator") { Description = "Only this indicator. Repeatable.", HelpName = "NAME" };
    private readonly Option<string> edition =
        new("--edition") { Description = "Print this edition's frozen rows, for all its scenarios.", HelpName = "NAME" };
    private readonly Terminal terminal;
    private readonly Option<string> asOf = new("--as-of")
    {
        Description = "Print what was the latest at this time, such as 2026-01-31T12:00:00Z. Without an offset it is UTC.",
        HelpName = "TIME",
    };

    public ExportCommand(Terminal terminal, SettingsSource settings)
        : base("export", "Print the stored forecasts, the latest by default.")
    {
        this.terminal = terminal;
        Add(data);
        Add(regions);
        Add(parent);
        Add(indicators);
        Add(asOf);
        Add(scenario);
        Add(edition);
        Add(ages);
        Add(quantiles);
        Add(format);
        Add(output);
        SetAction((parsed, cancellation) => ExportAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    private async Task ExportAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var (selection, path, chosen, bands) = (Selection(parsed), parsed.GetValue(output), Format(parsed), ages.Bands(parsed));
        var probabilities = quantiles.Probabilities(parsed);
        chosen.CheckQuantiles(probabilities, bands);
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        var (forecasts, rows) = (Enumerable.Empty<ForecastPublished>(), default(Rows));
        if (parsed.GetValue(edition) is { } name)
        {
            var asksForMore = (bands, probabilities, parsed.GetValue(scenario)) is not (null, null, null);
            rows = await store.Editions(cancellation).RowsAsync(name, selection, chosen, asksForMore);
        }
        else if (await store.Database.ReadAsync(selection.UnknownAsync, cancellation) is { } unknown)
        {
            throw new InputException($"there is no region {UserText.Quote(unknown)}: one with a code goes by that, not its name");
        }
        else
        {
            var view = await store.Scenarios.ViewAsync(scenario.Chosen(parsed), selection, LocalStore.User, cancellation);
            forecasts = view.Read(selection, store.Database);
            rows = probabilities is null ? null : QuantileRows.Of(view.ReadDistributions(selection, store.Database), probabilities);
        }

        if (path is null && !chosen.IsBinary)
        {
            chosen.Write(rows ?? chosen.RowsOf(forecasts, bands), terminal.Output);
            return;
        }

        await using var file = path is null ? null : OutputFile.Create(path);
        var stream = file ?? ((StreamWriter)terminal.Output).BaseStream;
        await (rows is null ? chosen.WriteAsync(forecasts, bands, stream, cancellation) : chosen.WriteAsync(rows, stream, cancellation));
    }

    private ForecastSelection Selection(ParseResult parsed) => new(
        Array.ConvertAll(parsed.GetValue(regions) ?? [], RegionKey.Parse),
        Array.ConvertAll(parsed.GetValue(indicators) ?? [], Indicators.Parse),
        new ForecastQuery
        {
            ParentKey = parsed.GetValue(parent) is { } name ? RegionKey.Parse(name) : null,
            AsOf = parsed.GetValue(asOf) is { } time ? Instant.From(SubmissionParser.ParseTime(asOf.Name, time)) : null,
        });

    private ExportFormat Format(ParseResult parsed)
    {
        var extension = OutputFile.Kind(parsed.GetValue(output));
        var word = parsed.GetValue(format) ?? (extension is "csv" or "json" or "xlsx" or "parquet" ? extension : "table");
        var chosen = ExportFormat.Parse(format.Name, word);
        return chosen.IsBinary && extension is null && !(Console.IsOutputRedirected && terminal.Output is StreamWriter)
            ? throw new InputException($"{chosen.Name} cannot be printed: add --output forecasts.{chosen.Extension}")
            : chosen;
    }
}
