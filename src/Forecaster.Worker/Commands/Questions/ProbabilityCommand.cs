using System.CommandLine;
using System.Globalization;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Questions;
using Forecaster.Files.Options;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Questions;

internal sealed class ProbabilityCommand : ClientCommand
{
    private static readonly string[] Columns =
        ["region", "indicator", "year", "atMost", "atLeast", "per100k", "probability", "name", "warnings", "version", "scenario"];

    private readonly ScenarioOption scenario = new();
    private readonly Argument<string> region = new("REGION") { Description = "The region that has the target." };
    private readonly Option<string> indicator = new("--indicator") { Description = "The default is population.", HelpName = "NAME" };
    private readonly Option<string> year = new("--year") { Description = "The year of the target.", HelpName = "YEAR", Required = true };
    private readonly Option<string> atMost = new("--at-most") { Description = "The target is this value or less.", HelpName = "V" };
    private readonly Option<string> atLeast = new("--at-least") { Description = "The target is this value or more.", HelpName = "V" };
    private readonly Option<bool> per100k = new("--per-100k") { Description = "The value is a rate for each 100,000 people." };

    public ProbabilityCommand(Terminal terminal, SettingsSource settings)
        : base("probability", "Give the chance of meeting a target, from 0 to 1, by the latest stored forecast.", terminal, settings)
    {
        Add(region);
        Add(indicator);
        Add(year);
        Add(atMost);
        Add(atLeast);
        Add(per100k);
        Add(scenario);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var target = new Target(
            Number(parsed, year, Limits.FirstYear, 9999)!.Value, Limit(parsed, atMost), Limit(parsed, atLeast), parsed.GetValue(per100k));
        if ((target.AtMost is null) == (target.AtLeast is null))
        {
            throw new InputException($"give either {atMost.Name} or {atLeast.Name}");
        }

        var slug = Indicators.Parse(parsed.GetValue(indicator) ?? Indicators.Population);
        var one = await client.ProbabilityAsync(parsed.GetRequiredValue(region), slug, target, scenario.Chosen(parsed), cancellation);
        object?[] row =
        [
            one.Region, one.Indicator, one.Year, one.AtMost, one.AtLeast, one.Per100k ? true : null, one.Probability, one.Name,
            one.Warnings.Kinds(), one.Version > 0 ? one.Version : null, one.Scenario ?? Scenarios.Main,
        ];
        return Print(new Rows(Columns, [row]) { Essentials = [["region", "year", "probability", "warnings"]] }, parsed, note: null);
    }

    private static double? Limit(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var limit) => limit,
        var text => throw TextOptions.Invalid(option, text, "a number in digits, such as 36000 or 2.5"),
    };
}
