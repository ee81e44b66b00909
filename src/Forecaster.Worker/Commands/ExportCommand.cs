using System.CommandLine;
using Forecaster.Core.Ledger;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Forecasts;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands;

internal sealed class ExportCommand : Command
{
    private readonly DataOption data = new();
    private readonly FormatOption format = new();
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
        Add(format);
        SetAction((parsed, cancellation) => ExportAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    private async Task ExportAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var query = parsed.GetValue(asOf) is { } time
            ? new ForecastQuery { AsOf = Instant.From(SubmissionParser.ParseTime(asOf.Name, time)) }
            : new ForecastQuery();
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        ForecastRows.Of(store.Database.Forecasts(query)).Write(terminal.Output, parsed.GetValue(format));
    }
}
