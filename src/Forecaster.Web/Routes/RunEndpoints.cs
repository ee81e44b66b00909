using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Service;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Storage.History;
using Forecaster.Storage.Runs;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Published">Absent, as are the other two, where the caller may not see every region.</param>
internal sealed record ListedRun(Guid RunId, DateTimeOffset DueAt, DateTimeOffset? CompletedAt, int? Published, int? Changed, int? Failed);

/// <param name="Items">Newest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record RunList(IReadOnlyList<ListedRun> Items, string? Next = null);

/// <param name="Items">The largest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
/// <param name="New">On the first page alone: series that had no forecast before, up to the page's limit.</param>
internal sealed record ChangeList(IReadOnlyList<RunChange> Items, string? Next = null, IReadOnlyList<NewSeries>? New = null);

internal static class RunEndpoints
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    private enum Size
    {
        Percent,
        Number,
    }

    public static void MapRuns(this RouteGroupBuilder v1)
    {
        v1.MapPost("/runs", StartAsync)
            .WithMetadata(new Requires(Role.Admin))
            .WithSummary(
                "Runs the forecasts now. With all=true it publishes unchanged ones too, for a subscriber that joins late. "
                + "With until it forecasts every series up to that year.")
            .Produces<RunReport>()
            .Produces<RunReport>(StatusCodes.Status202Accepted);
        v1.MapGet("/runs/{runId:guid}", ReadAsync)
            .WithMetadata(new Requires(Role.Read, AllRegions: true))
            .WithSummary("How far a run has got.")
            .Produces<RunReport>()
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapGet("/runs", ListAsync).Reads<RunList>("The latest runs.");
        v1.MapGet("/runs/{runId:guid}/changes", ChangesAsync)
            .Reads<ChangeList>("The forecasts that a run changed most, by percent or by number, each with its main cause.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<RunList> ListAsync(HttpContext context, Database database, string? after, int limit = 100)
    {
        var (most, last, seesAll) = (QueryValues.PageSize(limit), RunCursor.Read(after), Access.CallerOf(context).Regions is null);
        var page = await database.ReadAsync(session => session.RecentRunsAsync(most, last), context.RequestAborted);
        var runs = page.Items.ConvertAll(run => new ListedRun(
            Guid.Parse(run.RunId), Instant.ToOffset(run.DueAt), run.CompletedAt is { } time ? Instant.ToOffset(time) : null,
            seesAll ? run.Published : null, seesAll ? run.Changed : null, seesAll ? run.Failed : null));
        return new(runs, RunCursor.Link(context.Request, page.Next));
    }

    private static async Task<ChangeList> ChangesAsync(
        HttpContext context, Database database, Guid runId, string? indicator, string? by, int offset = 0, int limit = 20)
    {
        var query = new ChangeQuery(
            runId.ToString(), QueryValues.Slug(indicator), QueryValues.Word<Size>(nameof(by), by) == Size.Number,
            QueryValues.PageSize(limit), Access.CallerOf(context).MaySee)
        {
            Offset = QueryValues.Offset(offset),
        };
        var (page, added) = await database.ReadAsync(
            async session => await session.RunAsync(query.RunId) is null
                ? throw new RefusalException(RefusalKind.Unknown, "There is no such run.")
                : (await session.ChangesAsync(query), query.Offset > 0 ? null : await session.NewSeriesAsync(query)),
            context.RequestAborted);
        return new(page.Items, page.Next is { } next ? QueryValues.LinkFrom(context.Request, next) : null, added);
    }

    private static async Task<IResult> StartAsync(
        ForecastRuns runs, RunDriver driver, Database database, RunOptions options, TimeProvider clock, IHostApplicationLifetime lifetime,
        bool all = false, int? until = null)
    {
        var request = options.Manual(clock.GetUtcNow(), all, Horizon.CheckedUntil(nameof(until), until));
        var run = (await runs.StartAsync(request, lifetime.ApplicationStopping))!;

        // The run goes on if the caller leaves, or if it takes longer than a caller should be kept.
        Task driving = Task.Run(() => driver.DriveAsync(run.RunId, lifetime.ApplicationStopping));
        await driving.WaitAsync(LongestWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var report = await database.ReadAsync(session => RunReport.ReadAsync(session, run.RunId));
        return report?.CompletedAt is null ? Results.Accepted($"/v1/runs/{run.RunId}", report) : Results.Ok(report);
    }

    private static async Task<IResult> ReadAsync(Guid runId, Database database, CancellationToken cancellation) =>
        await database.ReadAsync(session => RunReport.ReadAsync(session, runId.ToString()), cancellation) is { } report
            ? Results.Ok(report)
            : Results.Problem("There is no such run.", statusCode: StatusCodes.Status404NotFound);
}
