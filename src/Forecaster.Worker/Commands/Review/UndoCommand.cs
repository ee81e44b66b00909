using System.CommandLine;
using Forecaster.Core;
using Forecaster.Service.Review;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

internal sealed class UndoCommand : ClientCommand
{
    private readonly Argument<string> id = new("SUBMISSION-ID") { Description = "From its receipt, or from `forecaster submissions`." };
    private readonly Option<string> source = new("--source") { Description = "Needed if several have used the id.", HelpName = "NAME" };

    public UndoCommand(Terminal terminal, SettingsSource settings)
        : base("undo", "Take a submission back whole: its counts, regions, parents and models.", terminal, settings)
    {
        Add(id);
        Add(source);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var undone = await client.UndoAsync(new UndoRequest(parsed.GetRequiredValue(id), parsed.GetValue(source)), cancellation);
        var note = undone.Note is null ? "" : $"\nnote: {UserText.Printable(undone.Note)}";
        return Print(ReviewRows.Of([undone]), parsed, $"It is undone. The forecasts follow at the first run after that.{note}");
    }
}
