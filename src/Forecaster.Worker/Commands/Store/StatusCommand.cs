using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Storage;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class StatusCommand : Command
{
    private const int FailuresShown = 20;

    private readonly DataOption data = new();
    private readonly FormatOption format = new();
    private readonly Terminal terminal;

    public StatusCommand(Terminal terminal, SettingsSource settings)
        : base("status", "Show how the store stands: its series, the last run, and what is waiting.")
    {
        this.terminal = terminal;
        Add(data);
        Add(format);
        SetAction((parsed, cancellation) => ShowAsync(parsed, settings.Load(data.Setting(parsed)), cancellation));
    }

    private static DateTimeOffset? Time(DateTime? utc) => utc is { } time ? Instant.ToOffset(time) : null;

    private async Task ShowAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        using var store = await LocalStore.OpenAsync(settings, create: false, cancellation);
        var status = await store.Database.ReadAsync(StoreStatus.ReadAsync, cancellation);
        var run = status.LastCompletedRun;
        object?[][] rows =
        [
            ["store", store.Database.Description],
            ["series", await store.Database.ReadAsync(StoreStatus.CountSeriesAsync, cancellation)],
            ["lastSubmissionAt", Time(status.LastSubmissionAt)],
            ["keptMessages", status.KeptMessages],
            ["outboxBacklog", status.OutboxBacklog],
            ["oldestEventAt", Time(status.OldestEventAt)],
            ["lastRunAt", Time(run?.CompletedAt)],
            ["lastRunPublished", run?.Published],
            ["lastRunChanged", run?.Changed],
            ["lastRunFailed", run?.Failed],
            ["unfinishedRuns", status.UnfinishedRuns],
            ["nextRunAt", settings.Runs.Schedule.NextAfter(TimeProvider.System.GetUtcNow())],
            ["heldCounts", status.HeldCounts],
        ];
        new Rows(["name", "value"], rows).Write(terminal.Output, parsed.GetValue(format));
        await store.WriteFailuresAsync(run?.RunId ?? "", FailuresShown, terminal, cancellation);
    }
}
