using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Files.Options;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class RunCommand : Command
{
    private const int FailuresShown = 100;

    private readonly DataOption data = new();
    private readonly HorizonOption horizon = new();
    private readonly UntilOption until = new();
    private readonly FormatOption format = new();
    private readonly PreviewOption preview = new();
    private readonly AssumeOption assume = new();
    private readonly AgesOption ages = new();
    private readonly Terminal terminal;
    private readonly FileArguments files;
    private readonly ModelArguments model;

    public RunCommand(Terminal terminal, SettingsSource settings)
        : base("run", "Do the main job once: store the files' counts, correct the filters, and publish and print the forecasts.")
    {
        this.terminal = terminal;
        Add(data);
        Add(horizon);
        Add(until);
        model = new ModelArguments(this);
        Add(assume);
        Add(ages);
        Add(format);
        Add(preview);
        files = new FileArguments(this, ArgumentArity.ZeroOrMore);
        SetAction((parsed, cancellation) => parsed.GetValue(preview)
            ? PreviewAsync(parsed, settings, cancellation)
            : RunAsync(parsed, settings.Load(data.Setting(parsed), horizon.Setting(parsed)), cancellation));
    }

    private async Task<int> PreviewAsync(ParseResult parsed, SettingsSource source, CancellationToken cancellation)
    {
        // Where there is no store yet, none is made: a blank one stands in.
        var settings = source.Load(data.Setting(parsed));
        using var database = settings.CreateDatabase();
        var blank = await Migrator.ExistsAsync(database, cancellation) ? null : Directory.CreateTempSubdirectory("forecaster-preview-");
        try
        {
            settings = blank is null ? settings : source.Load(("Forecaster:Data", blank.FullName), ("ConnectionStrings:Database", ""));
            using var store = await LocalStore.OpenAsync(settings, create: true, cancellation);
            var incoming = assume.After(parsed, model.Assign(parsed, files.Submissions(parsed)))
                .Select(submission => IncomingSubmission.From(submission, TimeProvider.System.GetUtcNow()));
            var receipts = (await store.Ingestor.PreviewAsync(incoming, cancellation)).ConvertAll(result => result.Receipt);
            await AdviseOnParentsAsync(store, cancellation);
            ReceiptRows.Write(receipts, terminal, parsed.GetValue(format));
            await terminal.Error.WriteLineAsync(PreviewOption.Note);
            return ReceiptRows.ExitCodeOf(receipts);
        }
        finally
        {
            blank?.Delete(recursive: true);
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, Settings settings, CancellationToken cancellation)
    {
        var (bands, lastYear) = (ages.Bands(parsed), until.Year(parsed, horizon));

        // With no file it only publishes, as after a confirmation or an undoing.
        var submissions = assume.After(parsed, model.Assign(parsed, files.Submissions(parsed))).ReadThrough();
        using var store = await LocalStore.OpenAsync(settings, create: files.AreGiven(parsed), cancellation);
        if (await store.Database.AdviceAsync(cancellation) is { } advice)
        {
            await terminal.Error.WriteLineAsync($"note: {advice}");
        }

        var allTaken = await IngestAsync(store, submissions, cancellation);
        await AdviseOnParentsAsync(store, cancellation);

        var started = await store.Runs.StartAsync(settings.Runs.Manual(TimeProvider.System.GetUtcNow(), until: lastYear), cancellation);
        var run = await store.Runs.FinishAsync(started!.RunId, cancellation);
        var published = store.Database.Forecasts(new ForecastQuery { RunId = run.OnlyChanged ? run.RunId : null });
        const string Advice = "`forecaster export` has them: choose with --region, --parent or --indicator, or add --output all.xlsx.";
        ForecastLines.Write(published, bands, format.Named(parsed), Advice, terminal.Output);
        var held = (await store.Database.ReadAsync(session => session.HeldAssumptionsAsync(), cancellation))
            .ConvertAll(one => one.Held.ToMessage(one.Region.Region));
        HoldLines.Write(held, held.Count, "If they are right, use `forecaster confirm REGION`, and run again.", terminal.Error);
        await store.WriteFailuresAsync(run.RunId, FailuresShown, terminal, cancellation);
        await terminal.Error.WriteLineAsync(
            $"Published {run.Published} series: {run.Changed} changed, {run.Failed} failed. The store is {store.Database.Description}.");
        if (parsed.GetValue(horizon) is { } years)
        {
            await terminal.Error.WriteLineAsync(
                "note: --horizon is for this run alone. "
                + $"To keep it, use `forecaster assign REGION --horizon {years}`, or the setting Forecaster:Horizon.");
        }

        await store.Releases.ReleaseDueAsync(cancellation);
        await store.SendEventsAsync(cancellation);
        return allTaken && run.Failed == 0 ? ExitCode.Done : ExitCode.BadInput;
    }

    private async Task AdviseOnParentsAsync(LocalStore store, CancellationToken cancellation)
    {
        var placed = await store.Database.ReadAsync(session => new StoredRegions(session).WithParentsAsync(files.Unplaced), cancellation);
        terminal.WriteNotes(files.ParentNotes(placed.Contains));
    }

    /// <returns>Whether nothing was refused.</returns>
    private async Task<bool> IngestAsync(LocalStore store, IEnumerable<Submission> submissions, CancellationToken cancellation)
    {
        var (added, revised, unchanged) = (0L, 0L, 0L);
        var (notes, errors, flags) = (new HashSet<string>(), new HashSet<string>(), new FlagLines());
        foreach (var submission in submissions)
        {
            var receipt = await store.IngestAsync(IncomingSubmission.From(submission, TimeProvider.System.GetUtcNow()), cancellation);
            (added, revised, unchanged) = (added + receipt.Added, revised + receipt.Revised, unchanged + receipt.Unchanged);
            notes.UnionWith(receipt.Notes);
            flags.Add(receipt);
            errors.UnionWith(receipt.Error is { } error ? [error] : receipt.Rejected.Select(rejection => rejection.Reason));
        }

        flags.Write(terminal.Error);
        foreach (var line in notes.Select(note => $"note: {note}").Concat(errors.Select(error => $"error: {error}")))
        {
            await terminal.Error.WriteLineAsync(line);
        }

        await terminal.Error.WriteLineAsync($"Counts: {added} added, {revised} revised, {unchanged} unchanged.");
        return errors.Count == 0;
    }
}
