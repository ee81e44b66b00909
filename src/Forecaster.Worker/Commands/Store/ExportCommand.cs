using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Forecasts;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class ExportCommand : Command
{
    private const string SdmxCsv = "sdmx-csv";
    private const string Xlsx = "xlsx";

    private readonly DataOption data = new();
    private readonly AgesOption ages = new();
    private readonly Option<string> format = new("--format")
    {
        Description = "How to write the rows. The default is table, or what the name of --output ends in.",
        HelpName = "table|csv|json|sdmx-csv|xlsx",
    };

    private readonly Option<string> output = new("--output") { Description = "Write to this file, and print nothing.", HelpName = "FILE" };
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
        Add(asOf);
        Add(ages);
        Add(format);
        Add(output);
        SetAction((parsed, cancellation) => ExportAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    private async Task ExportAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var query = parsed.GetValue(asOf) is { } time
            ? new ForecastQuery { AsOf = Instant.From(SubmissionParser.ParseTime(asOf.Name, time)) }
            : new ForecastQuery();
        var (path, chosen, bands) = (parsed.GetValue(output), Format(parsed), ages.Bands(parsed));
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        var forecasts = store.Database.Forecasts(query);
        var rows = chosen == SdmxCsv ? SdmxRows.Of(forecasts.Select(one => ForecastRows.In(bands, one)))
            : ForecastRows.Of(forecasts, bands);
        await using var file = path is null ? null : Create(path);
        if (chosen == Xlsx)
        {
            await XlsxRows.WriteAsync(rows, file ?? ((StreamWriter)terminal.Output).BaseStream, "Forecasts", cancellation);
            return;
        }

        await using var text = file is null ? null : new StreamWriter(file) { NewLine = "\n" };
        rows.Write(text ?? terminal.Output, chosen switch { "table" => RowFormat.Table, "json" => RowFormat.Json, _ => RowFormat.Csv });
    }

    private string Format(ParseResult parsed)
    {
        var extension = Path.GetExtension(parsed.GetValue(output))?.TrimStart('.').ToLowerInvariant();
        return (parsed.GetValue(format)?.ToLowerInvariant() ?? (extension is "csv" or "json" or Xlsx ? extension : "table")) switch
        {
            Xlsx when extension is null && !(Console.IsOutputRedirected && terminal.Output is StreamWriter) =>
                throw new InputException("a workbook cannot be printed: add --output forecasts.xlsx"),
            ("table" or "csv" or "json" or SdmxCsv or Xlsx) and var known => known,
            var word => throw new InputException($"--format must be table, csv, json, sdmx-csv or xlsx, not {UserText.Quote(word)}"),
        };
    }

    private static FileStream Create(string path)
    {
        try
        {
            return File.Create(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--output {UserText.Quote(path)} cannot be written: {exception.Message}", exception);
        }
    }
}
