using Forecaster.Core.Editions;
using Forecaster.Files.Output;
using Forecaster.Service.Editions;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal sealed record EditionList(IReadOnlyList<ListedEdition> Items);

internal sealed record EditionErrors(IReadOnlyList<EditionError> Items);

/// <summary>Editions. Their rows are with the export.</summary>
internal static class EditionEndpoints
{
    // A draft holds a whole family in memory, under every scenario.
    private static readonly SemaphoreSlim Drafting = new(1);

    public static void MapEditions(this RouteGroupBuilder v1)
    {
        var (anyone, drafter, admin) = (new Requires(Role.Public), new Requires(Role.Submit, AllRegions: true), new Requires(Role.Admin));
        v1.MapGet("/editions", async (HttpContext context, Database database) =>
            new EditionList(await Reader(context, database).ListAsync()))
            .WithMetadata(anyone).WithSummary("The editions, the newest first. Only a key to all regions is told of drafts.");
        v1.MapPost("/editions", DraftAsync).Accepts<DraftRequest>("application/json", "*/*")
            .Changes(drafter, "Freezes a region and all within it as a draft, and lists its warnings.");
        v1.MapGet("/editions/{name}", (HttpContext context, Database database, string name) => Reader(context, database).FindAsync(name))
            .OfOne(anyone, "An edition, with every warning among its series.");
        v1.MapGet("/editions/{name}/report", ReportAsync).Produces<Stream>(StatusCodes.Status200OK, "text/html", XlsxRows.MediaType)
            .OfOne(anyone, "An edition's report, as one html page or an xlsx workbook.");
        v1.MapGet("/editions/{name}/evaluation", async (HttpContext context, Database database, string name) =>
                new EditionErrors(await Reader(context, database).EvaluateAsync(name)))
            .OfOne(new(Role.Read, AllRegions: true), "An edition's errors against the counts that have come since.");
        v1.MapPost("/editions/{name}/release", async (HttpContext context, EditionReleases releases, string name) =>
            await releases.ReleaseAsync(
                name, await Intake.JsonAsync<ReleaseRequest>(context), Access.CallerOf(context).Office, context.RequestAborted))
            .Accepts<ReleaseRequest>("application/json", "*/*")
            .Changes(admin, "Releases a draft, now or at a set time.");
        v1.MapPost("/editions/{name}/withdraw", async (HttpContext context, EditionReleases releases, string name) =>
            await releases.WithdrawAsync(
                name, await Intake.JsonAsync<WithdrawalRequest>(context), Access.CallerOf(context).Office, context.RequestAborted))
            .Accepts<WithdrawalRequest>("application/json", "*/*")
            .Changes(admin, "Marks a released edition as withdrawn. It stays readable.");
        v1.MapPost("/editions/{name}/discard", (HttpContext context, EditionReleases releases, string name) =>
                releases.DiscardAsync(name, context.RequestAborted))
            .Changes(drafter, "Deletes a draft.");
    }

    private static RouteHandlerBuilder OfOne(this RouteHandlerBuilder route, Requires requires, string summary) =>
        route.WithMetadata(requires).WithSummary(summary)
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);

    private static RouteHandlerBuilder Changes(this RouteHandlerBuilder route, Requires requires, string summary) =>
        route.OfOne(requires, summary).ProducesProblem(StatusCodes.Status409Conflict);

    public static EditionReader Reader(HttpContext context, Database database) =>
        new(database, isPublic: !Access.CallerOf(context).MaySeeDrafts, context.RequestAborted);

    private static async Task<ListedEdition> DraftAsync(HttpContext context, EditionDrafter drafter)
    {
        var request = await Intake.JsonAsync<DraftRequest>(context);
        await Drafting.WaitAsync(context.RequestAborted);
        try
        {
            return await drafter.DraftAsync(request, Access.CallerOf(context).Office, context.RequestAborted);
        }
        finally
        {
            Drafting.Release();
        }
    }

    private static async Task<IResult> ReportAsync(HttpContext context, Database database, string name, string format = EditionReader.Html)
    {
        var write = await Reader(context, database).ReportAsync(name, format);
        return DownloadEndpoints.File(
            context, DownloadEndpoints.FileName(name, null, $"report.{format}"),
            format == EditionReader.Html ? "text/html" : XlsxRows.MediaType,
            write);
    }
}
