using System.CommandLine;
using Forecaster.Core;
using Forecaster.Service.Review;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

internal sealed class ConfirmCommand : ClientCommand
{
    private readonly Argument<string> region = new("REGION") { Description = "The region whose counts are right." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is all of them.", HelpName = "NAME" };
    private readonly Option<string> year = new("--year") { Description = "The default is all held or flagged.", HelpName = "YEAR" };

    public ConfirmCommand(Terminal terminal, SettingsSource settings)
        : base("confirm", "Accept a region's held counts and assumptions, and close its flags.", terminal, settings)
    {
        Add(region);
        Add(indicator);
        Add(year);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var request = new ConfirmRequest(
            parsed.GetRequiredValue(region), parsed.GetValue(indicator), Number(parsed, year, Limits.FirstYear, 9999));
        var confirmations = await client.ConfirmAsync(request, cancellation);
        return Print(ReviewRows.Of(confirmations), parsed, "Confirmed. The next run publishes the forecasts that follow.");
    }
}
