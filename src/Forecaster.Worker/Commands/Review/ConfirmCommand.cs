using System.CommandLine;
using System.Globalization;
using Forecaster.Core;
using Forecaster.Files.Options;
using Forecaster.Service.Review;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary><c>confirm</c>, and <c>unconfirm</c>, which takes a confirmation back.</summary>
internal sealed class ConfirmCommand : ClientCommand
{
    private readonly bool takesBack;
    private readonly Argument<string> region = new("REGION") { Description = "The region, or the parent for a whole file's counts." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is all of them.", HelpName = "NAME" };
    private readonly Option<string> year = new("--year") { Description = "The default is all that it applies to.", HelpName = "YEAR" };
    private readonly Option<string> value = new("--value")
    {
        Description = "The value that you saw. Nothing is confirmed if it has changed since.",
        HelpName = "NUMBER",
    };

    private ConfirmCommand(string name, string description, bool takesBack, Terminal terminal, SettingsSource settings)
        : base(name, description, terminal, settings)
    {
        this.takesBack = takesBack;
        Add(region);
        Add(indicator);
        Add(year);
        if (!takesBack)
        {
            Add(value);
        }
    }

    public static ConfirmCommand Confirm(Terminal terminal, SettingsSource settings) =>
        new("confirm", "Accept a region's held counts and assumptions, and close its flags.", takesBack: false, terminal, settings);

    public static ConfirmCommand Unconfirm(Terminal terminal, SettingsSource settings) =>
        new("unconfirm", "Take back a confirmation, so that the count is judged again.", takesBack: true, terminal, settings);

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var request = new ConfirmRequest(
            parsed.GetRequiredValue(region), parsed.GetValue(indicator), Number(parsed, year, Limits.FirstYear, 9999), Seen(parsed));
        var confirmations = await (takesBack ? client.UnconfirmAsync(request, cancellation) : client.ConfirmAsync(request, cancellation));
        var outcome = takesBack ? "Taken back" : "Confirmed";
        return Print(ReviewRows.Of(confirmations), parsed, $"{outcome}. The next run publishes the forecasts that follow.");
    }

    private double? Seen(ParseResult parsed) => (takesBack ? null : parsed.GetValue(value)) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seen) && double.IsFinite(seen) =>
            seen,
        var text => throw TextOptions.Invalid(value, text, "a number in digits, such as 28090"),
    };
}
