using System.CommandLine;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Questions;

internal sealed class TotalCommand : ClientCommand
{
    private readonly ScenarioOption scenario = new();
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is population.", HelpName = "NAME" };
    private readonly Argument<string[]> regions =
        new("REGION") { Description = "The regions to add up. None may lie within another.", Arity = ArgumentArity.OneOrMore };

    public TotalCommand(Terminal terminal, SettingsSource settings)
        : base("total", "Print the forecast of the sum of any regions, from their latest stored forecasts.", terminal, settings)
    {
        Add(regions);
        Add(indicator);
        Add(scenario);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var slug = Indicators.Parse(parsed.GetValue(indicator) ?? Indicators.Population);
        var total = await client.TotalAsync(parsed.GetRequiredValue(regions), slug, scenario.Chosen(parsed), cancellation);
        return Print(ForecastRows.Of([total]), parsed, note: null);
    }
}
