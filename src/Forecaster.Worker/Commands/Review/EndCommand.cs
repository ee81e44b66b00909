using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Files.Output;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Regions;
using Forecaster.Web.Routes;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Commands.Store;
using Forecaster.Worker.Commands.Submit;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Review;

/// <summary>Sends a submission that gives regions their <c>endedIn</c> and <c>successors</c>, so it can be undone like any other.</summary>
internal sealed class EndCommand : ReviewCommand<SubmissionProcessed>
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
        Description = "A region that took their place, and starts from their growth. Repeatable.",
        HelpName = "REGION",
    };

    public EndCommand(Terminal terminal, SettingsSource settings)
        : base("end", "Declare that regions were merged, split or given up. Their forecasts are retracted.", terminal, settings)
    {
        Add(regions);
        Add(year);
        Add(successors);
    }

    protected override async Task<SubmissionProcessed> WorkAsync(LocalStore store, ParseResult parsed, CancellationToken cancellation)
    {
        var submission = await DeclarationAsync(parsed, async key =>
            (await store.Database.ReadAsync(session => session.LoadRegionsAsync([key], _ => Series.UpToDate), cancellation)).Count > 0);
        var receipt = await store.IngestAsync(IncomingSubmission.From(submission, TimeProvider.System.GetUtcNow()), cancellation);
        await store.SendEventsAsync(cancellation);
        return receipt;
    }

    protected override async Task<SubmissionProcessed> AskAsync(ServiceClient client, ParseResult parsed, CancellationToken cancellation)
    {
        var submission = await DeclarationAsync(parsed, async key =>
            (await client.AskAsync<RegionList>($"/v1/regions?region={Uri.EscapeDataString(key)}", null, cancellation)).Items.Count > 0);
        return await client.SubmitAsync(submission, cancellation);
    }

    protected override int Print(SubmissionProcessed result, Terminal terminal, RowFormat format)
    {
        ReceiptRows.Write([result], terminal, format);
        return ReceiptRows.ExitCodeOf([result]);
    }

    /// <param name="exists">By key. A mistyped region would otherwise be made, and the one that was meant would go on.</param>
    private async Task<Submission> DeclarationAsync(ParseResult parsed, Func<string, Task<bool>> exists)
    {
        var (last, ended) = (Number(parsed, year, 0, 9999), new List<RegionDescription>());
        foreach (var region in parsed.GetRequiredValue(regions))
        {
            ended.Add(await exists(RegionKey.Parse(region))
                ? new RegionDescription(region) { EndedIn = last, Successors = parsed.GetValue(successors) ?? [] }
                : throw new InputException($"there is no region {UserText.Quote(region)}"));
        }

        return new Submission { Regions = ended };
    }
}
