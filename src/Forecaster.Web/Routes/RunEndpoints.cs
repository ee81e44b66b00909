using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal static class RunEndpoints
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(25);

    public static void MapRuns(this RouteGroupBuilder v1)
    {
        v1.MapPost("/runs", StartAsync)
            .WithMetadata(new Requires(Role.Admin))
            .WithSummary("Runs the forecasts now. With all=true it publishes unchanged ones too, for a subscriber that joins late.")
            .Produces<RunReport>()
            .Produces<RunReport>(StatusCodes.Status202Accepted);
        v1.MapGet("/runs/{runId:guid}", ReadAsync)
            .WithMetadata(new Requires(Role.Read, AllRegions: true))
            .WithSummary("How far a run has got.")
            .Produces<RunReport>()
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<IResult> StartAsync(
        ForecastRuns runs, RunDriver driver, Database database, RunOptions options, TimeProvider clock, IHostApplicationLifetime lifetime,
        bool all = false)
    {
        var run = (await runs.StartAsync(options.Manual(clock.GetUtcNow(), all), lifetime.ApplicationStopping))!;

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
