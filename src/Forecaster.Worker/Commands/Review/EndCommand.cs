using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>Sends a submission that gives regions their <c>endedIn</c> and <c>successors</c>, so it can be undone like any other.</summary>
internal sealed class EndCommand : ClientCommand
{
    private readonly Argument<string[]> regions = new("REGION") { Description = "Those that ended.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> year = new("--year")
    {
        Description = "Their last year, or 0 to bring them back.",
        HelpName = "YEAR",
        Required = true,
    };

    private readonly Option<string[]> successors = new("--successor")
    {
        Description = "A region that took their place, and starts from their growth. Repeatable. "
            + "For a split in which one part keeps the code, name that code too.",
        HelpName = "REGION",
    };

    public EndCommand(Terminal terminal, SettingsSource settings)
        : base("end", "Declare that regions were merged, split or given up. Their forecasts end once the counts reach that year.", terminal,
            settings)
    {
        Add(regions);
        Add(year);
        Add(successors);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var (lastYear, ended) = (Number(parsed, year, 0, 9999), new List<RegionDescription>());
        foreach (var region in parsed.GetRequiredValue(regions))
        {
            // A mistyped region would otherwise be made, and the one that was meant would go on.
            ended.Add(await client.HasRegionAsync(RegionKey.Parse(region), cancellation)
                ? new RegionDescription(region) { EndedIn = lastYear, Successors = parsed.GetValue(successors) ?? [] }
                : throw new InputException($"there is no region {UserText.Quote(region)}"));
        }

        return Print(await client.SubmitAsync(new Submission { Regions = ended }, cancellation), parsed);
    }
}
