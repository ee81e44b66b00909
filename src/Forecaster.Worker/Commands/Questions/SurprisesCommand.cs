using System.CommandLine;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Questions;

internal sealed class SurprisesCommand : ClientCommand
{
    private static readonly string[] Columns =
        ["region", "name", "indicator", "year", "count", "value", "lower80", "upper80", "lower95", "upper95", "percentile", "version"];

    private readonly Argument<string> parent = new("PARENT") { Description = "The region whose children are listed." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is population.", HelpName = "NAME" };

    public SurprisesCommand(Terminal terminal, SettingsSource settings)
        : base("surprises", "List the latest counts beside what had been forecast, those furthest above it first.", terminal, settings)
    {
        Add(parent);
        Add(indicator);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var slug = Indicators.Parse(parsed.GetValue(indicator) ?? Indicators.Population);
        var all = await client.SurprisesAsync(parsed.GetRequiredValue(parent), slug, cancellation);
        var rows = all.Select(one => new object?[]
        {
            one.Region, one.Name, one.Indicator, one.Expected.Year, one.Count, one.Expected.Value, one.Expected.Lower80,
            one.Expected.Upper80,
            one.Expected.Lower95, one.Expected.Upper95, one.Percentile, one.Version,
        });
        return Print(
            new Rows(Columns, rows) { Essentials = [["region", "year", "count", "value", "percentile"], ["name"], ["lower80", "upper80"]] },
            parsed,
            all is [] ? $"No child of that region has a count of {slug} that could have been forecast." : null);
    }
}
