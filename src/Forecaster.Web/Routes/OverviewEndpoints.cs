using Forecaster.Core;
using Forecaster.Service.Forecasting;
using Forecaster.Storage;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Submissions;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Role">read, submit or admin.</param>
/// <param name="Regions">Absent where the caller may see every region.</param>
internal sealed record CallerRights(string Role, IReadOnlyList<string>? Regions);

/// <param name="KeptMessages">How many messages were refused, in whole or in part, and wait for an operator.</param>
/// <param name="Rejections">The latest of those.</param>
internal sealed record Overview(
    RunReport? LastRun,
    DateTimeOffset? NextRunAt,
    long UnfinishedRuns,
    long KeptMessages,
    IReadOnlyList<RecentSubmission> Submissions,
    IReadOnlyList<RecentRejection> Rejections,
    long HeldCounts);

internal sealed record RecentSubmission(
    DateTimeOffset ReceivedAt, string? Source, string? SubmissionId, int Added, int Revised, int Unchanged, int Rejected)
{
    public string? FileName { get; init; }

    public DateTimeOffset? UndoneAt { get; init; }
}

internal sealed record RecentRejection(DateTimeOffset ReceivedAt, string? Source, string SubmissionId, string Reason);

internal static class OverviewEndpoints
{
    private const int Recent = 8;

    public static void MapOverview(this RouteGroupBuilder v1)
    {
        v1.MapGet("/caller", (HttpContext context) => RightsOf(Access.CallerOf(context)))
            .WithMetadata(new Requires(Role.Read))
            .WithSummary("What the caller's key allows.");
        v1.MapGet("/overview", ReadAsync)
            .WithMetadata(new Requires(Role.Read, AllRegions: true))
            .WithSummary("The last run and the next, and the latest submissions and rejections.");
    }

    private static CallerRights RightsOf(Caller caller) => new(caller.Role.ToString().ToLowerInvariant(), caller.Regions);

    private static Task<Overview> ReadAsync(Database database, RunOptions options, TimeProvider clock, CancellationToken cancellation) =>
        database.ReadAsync(session => AssembleAsync(session, options.Schedule.NextAfter(clock.GetUtcNow())), cancellation);

    private static async Task<Overview> AssembleAsync(Session session, DateTimeOffset? nextRunAt)
    {
        var status = await StoreStatus.ReadAsync(session);
        var lastRun = await RunReport.OfAsync(session, status.LastCompletedRun);
        var submissions = (await session.RecentSubmissionsAsync(Recent)).Items.ConvertAll(one =>
            new RecentSubmission(one.ReceivedAt, one.Source, one.SubmissionId, one.Added, one.Revised, one.Unchanged, one.Rejected)
            {
                FileName = one.FileName,
                UndoneAt = one.UndoneAt,
            });
        var rejections = (await session.KeptMessagesAsync(Recent))
            .ConvertAll(kept => new RecentRejection(Instant.ToOffset(kept.ReceivedAt), kept.Source, kept.SubmissionId, kept.Reason));
        return new Overview(lastRun, nextRunAt, status.UnfinishedRuns, status.KeptMessages, submissions, rejections, status.HeldCounts);
    }
}
