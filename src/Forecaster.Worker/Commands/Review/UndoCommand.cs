using System.CommandLine;
using Forecaster.Files.Output;
using Forecaster.Service.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

internal sealed class UndoCommand : ReviewCommand<ListedSubmission>
{
    private readonly Argument<string> id = new("SUBMISSION-ID") { Description = "From its receipt, or from `forecaster submissions`." };
    private readonly Option<string> source = new("--source") { Description = "Needed if several have used the id.", HelpName = "NAME" };

    public UndoCommand(Terminal terminal, SettingsSource settings)
        : base("undo", "Take a submission back whole: its counts, regions, parents and models.", terminal, settings)
    {
        Add(id);
        Add(source);
    }

    protected override Task<ListedSubmission> WorkAsync(LocalStore store, ParseResult parsed, CancellationToken cancellation) =>
        store.Undoer.UndoAsync(Request(parsed), LocalStore.User, cancellation);

    protected override Task<ListedSubmission> AskAsync(ServiceClient client, ParseResult parsed, CancellationToken cancellation) =>
        client.AskAsync<ListedSubmission>("/v1/submissions/undo", Request(parsed), cancellation);

    protected override int Print(ListedSubmission result, Terminal terminal, RowFormat format) =>
        ReviewRows.Of([result]).Print(terminal, format, "It is undone. The forecasts follow at the first run after that.");

    private UndoRequest Request(ParseResult parsed) => new(parsed.GetRequiredValue(id), parsed.GetValue(source));
}
