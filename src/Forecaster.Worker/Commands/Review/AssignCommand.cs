using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Files.Options;
using Forecaster.Worker.Commands.Clients;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>Sends a submission that assigns a whole family, so it can be undone like any other.</summary>
internal sealed class AssignCommand : ClientCommand
{
    private readonly Argument<string> region = new("REGION") { Description = "It is assigned with all the regions within it." };
    private readonly Option<string[]> set = ModelArguments.SetOption();
    private readonly Option<string> indicator =
        new("--indicator") { Description = "The default is what the model is for, or else population.", HelpName = "NAME" };
    private readonly Option<string> model = new("--model") { Description = "Without it, each series keeps its own.", HelpName = "NAME" };
    private readonly Option<string> horizon = new("--horizon")
    {
        Description = "How many years ahead every run forecasts them. 0, without --model, gives them the service's horizon again.",
        HelpName = "N",
    };

    public AssignCommand(Terminal terminal, SettingsSource settings)
        : base("assign", "Give a stored region, and all within it, a model or a horizon of their own.", terminal, settings)
    {
        Add(region);
        Add(indicator);
        Add(model);
        Add(set);
        Add(horizon);
    }

    protected override async Task<int> RunAsync(IClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var (head, name) = (parsed.GetRequiredValue(region), parsed.GetValue(model));
        var years = Number(parsed, horizon, name is null ? 0 : 1, Limits.Horizon);
        if (name is null && years is null)
        {
            throw new InputException($"give {model.Name}, {horizon.Name} or both");
        }

        var assignment = new ModelAssignment(head, parsed.GetValue(indicator), name ?? "")
        {
            Parameters = ModelParameters.Split(parsed.GetValue(set) ?? []).ToDictionary(pair => pair.Key, pair => (object)pair.Value),
            Horizon = years is 0 ? null : years,
            Within = true,
        };
        return await client.HasRegionAsync(RegionKey.Parse(head), cancellation)
            ? Print(await client.SubmitAsync(new Submission { Models = [assignment] }, cancellation), parsed)
            : throw new InputException($"there is no region {UserText.Quote(head)}");
    }
}
