using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Editions;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Service.Editions;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Editions;

/// <summary>The command <c>edition</c>, and the steps under it.</summary>
internal sealed class EditionCommands(Terminal terminal, SettingsSource settings)
{
    private readonly Argument<string> name = new("NAME") { Description = "The edition's name, such as 2025-based." };

    public Command All() => new("edition", "Freeze a projection with its scenarios, check it, release it and report on it.")
    {
        Create(), Release(), Withdraw(), Discard(), List(), Report(), Evaluate(),
    };

    private static Option<string> Text(string option, string helpName, string description, bool isRequired = false) =>
        new(option) { HelpName = helpName, Description = description, Required = isRequired };

    private static Outcome Shown(ListedEdition edition, params IEnumerable<string> notes) => new(EditionRows.Of([edition]), notes);

    private Step Create()
    {
        var region = Text("--region", "NAME", "The region to freeze, with all within it.", isRequired: true);
        var indicators = new Option<string[]>("--indicator") { HelpName = "NAME", Description = "Only this indicator. Repeatable." };
        var until = Text("--until", "YEAR", "The last year. The default is as far as the last run went.");
        var scenarios = new Option<string[]>("--scenario") { HelpName = "NAME", Description = "Freeze this one beside main. Repeatable." };
        var title = Text("--title", "TEXT", "The heading of its report.");
        var suppress = Text("--suppress-below", "N", "Hide past counts of cases from 1 to N - 1, and any that would give those away.");
        return new("create", "Freeze a region and all within it as a draft, and list its warnings.", terminal, settings, DraftAsync)
        {
            name, region, indicators, until, scenarios, title, suppress,
        };

        async Task<Outcome> DraftAsync(IEditionClient editions, ParseResult parsed)
        {
            var draft = await editions.DraftAsync(new(parsed.GetRequiredValue(name), parsed.GetRequiredValue(region))
            {
                Indicators = parsed.GetValue(indicators),
                Until = ClientCommand.Number(parsed, until, Limits.FirstYear, 9999),
                Scenarios = parsed.GetValue(scenarios),
                Title = parsed.GetValue(title),
                SuppressBelow = ClientCommand.Number(parsed, suppress, 2, int.MaxValue),
            });
            var condition = draft.Summary.Obstacles is [] ? "" : " As it stands, releasing it needs --override REASON.";
            return Shown(draft, EditionRows.WarningLines(draft).Append(
                $"Check it with `forecaster edition report {draft.Name} --output report.html`.{condition}"));
        }
    }

    private Step Release()
    {
        var at = Text("--at", "TIME", "Release it at this time, such as 2026-03-31T09:00:00+02:00. Without an offset it is UTC.");
        var reason = Text("--override", "REASON", "Release it despite a held count, a failed series or a partial sum. This is recorded.");
        var cancel = new Option<bool>("--cancel") { Description = "Take back a time that is set, so that it is a draft again." };
        return new("release", "Make a draft public, now or at a set time.", terminal, settings, ReleaseAsync) { name, at, reason, cancel };

        async Task<Outcome> ReleaseAsync(IEditionClient editions, ParseResult parsed)
        {
            var request = new ReleaseRequest(parsed.GetValue(at), parsed.GetValue(reason), parsed.GetValue(cancel));
            var edition = await editions.ReleaseAsync(parsed.GetRequiredValue(name), request);
            return edition.State == EditionState.Scheduled
                ? Shown(edition, "`forecaster serve` releases it at that time. If none is running, the next `serve` or `run` does.")
                : Shown(edition);
        }
    }

    private Step Withdraw()
    {
        var reason = Text("--reason", "TEXT", "Why it should no longer be used. Its readers are told.", isRequired: true);
        return new("withdraw", "Mark a released edition as withdrawn. It stays readable.", terminal, settings, async (editions, parsed) =>
            Shown(await editions.WithdrawAsync(parsed.GetRequiredValue(name), new(parsed.GetValue(reason)))))
        {
            name, reason,
        };
    }

    private Step Discard() => new("discard", "Delete a draft.", terminal, settings, async (editions, parsed) =>
        new(Rows: null, [$"The draft {(await editions.DiscardAsync(parsed.GetRequiredValue(name))).Name} is discarded."]))
    {
        name,
    };

    private Step List() => new("list", "List the editions, the newest first.", terminal, settings, async (editions, _) =>
        new(EditionRows.Of(await editions.ListAsync()), []));

    private Step Report()
    {
        var output = Text("--output", "FILE", "Where to write it. The name ends in .html or .xlsx.", isRequired: true);
        return new("report", "Write an edition's report, as a page or a workbook.", terminal, settings, WriteAsync) { name, output };

        async Task<Outcome> WriteAsync(IEditionClient editions, ParseResult parsed)
        {
            var path = parsed.GetRequiredValue(output);
            var write = OutputFile.Kind(path) is ("html" or "xlsx") and var format
                ? await editions.ReportAsync(parsed.GetRequiredValue(name), format)
                : throw TextOptions.Invalid(output, path, "a file whose name ends in .html or .xlsx");
            await using var file = OutputFile.Create(path);
            await write(file);
            return new(Rows: null, []);
        }
    }

    private Step Evaluate()
    {
        return new("evaluate", "Score an edition against the counts that have come since.", terminal, settings, ScoreAsync) { name };

        async Task<Outcome> ScoreAsync(IEditionClient editions, ParseResult parsed)
        {
            var errors = await editions.EvaluateAsync(parsed.GetRequiredValue(name));
            return new(EditionRows.Of(errors), errors is [] ? ["None of its years has been counted yet."] : []);
        }
    }

    /// <param name="Notes">Lines for standard error.</param>
    private sealed record Outcome(Rows? Rows, IEnumerable<string> Notes);

    private sealed class Step(
        string name, string description, Terminal terminal, SettingsSource settings, Func<IEditionClient, ParseResult, Task<Outcome>> run)
        : ClientCommand(name, description, terminal, settings)
    {
        protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
        {
            var (rows, notes) = await run(client.Editions(cancellation), parsed);
            return Print(rows, parsed, notes.Any() ? string.Join('\n', notes) : null);
        }
    }
}
