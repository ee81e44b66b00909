using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Service.Review;
using Forecaster.Web.Routes;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

internal sealed class ConfirmCommand : ReviewCommand<ConfirmationList>
{
    private readonly Argument<string> region = new("REGION") { Description = "The region whose counts are right." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is all of them.", HelpName = "NAME" };
    private readonly Option<string> year = new("--year") { Description = "The default is all held or flagged.", HelpName = "YEAR" };

    public ConfirmCommand(Terminal terminal, SettingsSource settings)
        : base("confirm", "Accept a region's held counts, and close its flags.", terminal, settings)
    {
        Add(region);
        Add(indicator);
        Add(year);
    }

    protected override async Task<ConfirmationList> WorkAsync(LocalStore store, ParseResult parsed, CancellationToken cancellation) =>
        new(await store.Confirmer.ConfirmAsync(Request(parsed), LocalStore.User, cancellation));

    protected override Task<ConfirmationList> AskAsync(ServiceClient client, ParseResult parsed, CancellationToken cancellation) =>
        client.AskAsync<ConfirmationList>("/v1/confirmations", Request(parsed), cancellation);

    protected override int Print(ConfirmationList result, Terminal terminal, RowFormat format) =>
        ReviewRows.Of(result.Items).Print(terminal, format, "Confirmed. The next run publishes the forecasts that follow.");

    private ConfirmRequest Request(ParseResult parsed) =>
        new(parsed.GetRequiredValue(region), parsed.GetValue(indicator), Number(parsed, year, Limits.FirstYear, 9999));
}
