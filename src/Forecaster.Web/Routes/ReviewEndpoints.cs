using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Review;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.Mvc;

namespace Forecaster.Web.Routes;

/// <param name="Items">By region and year.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record HoldList(IReadOnlyList<HeldCount> Items, string? Next = null);

/// <param name="Items">Newest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record ConfirmationList(IReadOnlyList<Confirmation> Items, string? Next = null);

/// <param name="Items">Newest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record SubmissionPage(IReadOnlyList<ListedSubmission> Items, string? Next = null);

/// <param name="Receipts">One for each part that it was split into.</param>
internal sealed record SubmissionReport(ListedSubmission Submission, IReadOnlyList<SubmissionProcessed> Receipts);

/// <param name="Totals">How many there are of each kind, whichever was asked for.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record ConcernPage(IReadOnlyList<Concern> Items, IReadOnlyDictionary<string, int> Totals, string? Next = null);

/// <summary>What has come in and what is held, and the ways to confirm it or take it back.</summary>
internal static class ReviewEndpoints
{
    public static void MapReview(this RouteGroupBuilder v1)
    {
        v1.MapGet("/concerns", ConcernsAsync)
            .Reads<ConcernPage>(
                "What waits for a person: held counts, failed series, open flags, doubtful sums, and regions that are late.");
        v1.MapGet("/submissions/receipt", ReceiptAsync).Reads<SubmissionReport>("What a submission did.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapGet("/holds", HoldsAsync).Reads<HoldList>("The counts that are left out of the forecasts as probable slips.");
        v1.MapGet("/confirmations", ConfirmationsAsync).Reads<ConfirmationList>("Who confirmed which counts, and when.");
        v1.MapGet("/submissions", SubmissionsAsync)
            .Reads<SubmissionPage>("What has come in. A key for some regions lists what was sent with such a key.");
        v1.MapPost("/confirmations", ConfirmAsync)
            .Changes<ConfirmRequest, ConfirmationList>("Accepts a region's held counts, and closes its flags.");
        v1.MapPost("/confirmations/undo", UnconfirmAsync)
            .Changes<ConfirmRequest, ConfirmationList>("Takes back a region's confirmations, so that its counts are judged again.");
        v1.MapPost("/submissions/undo", UndoAsync)
            .Changes<UndoRequest, ListedSubmission>("Takes a submission back whole. Doing it again changes nothing.");
    }

    private static void Changes<TRequest, TReply>(this RouteHandlerBuilder route, string summary)
        where TRequest : notnull => route
        .WithMetadata(new Requires(Role.Submit))
        .Accepts<TRequest>("application/json", "*/*")
        .Produces<TReply>()
        .WithSummary(summary)
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status409Conflict);

    private static Task<ConcernPage> ConcernsAsync(HttpContext context, Database database, string? kind, int offset = 0, int limit = 100)
    {
        var (caller, end) = (Access.CallerOf(context), QueryValues.Offset(offset) + QueryValues.PageSize(limit));
        return database.ReadAsync(
            async session =>
            {
                var all = await session.ConcernsAsync(caller.MaySee);
                var chosen = all.FindAll(one => string.IsNullOrEmpty(kind) || one.Kind == kind);
                var page = await session.WithSendersAsync(chosen.Take(offset..end), caller.Office.Scope);
                var next = chosen.Count > end ? QueryValues.LinkFrom(context.Request, end) : null;
                return new ConcernPage(page, all.CountBy(one => one.Kind).ToDictionary(), next);
            },
            context.RequestAborted);
    }

    // An id that was undone and sent again has two sendings, of which the later is meant.
    private static Task<SubmissionReport> ReceiptAsync(HttpContext context, Database database, string submissionId, string? source) =>
        database.ReadAsync(
            async session =>
            {
                var scope = Access.CallerOf(context).Office.Scope;
                var parts = (await session.SubmissionsNamedAsync(submissionId))
                    .Where(one => (source is null || source == (one[0].Source ?? "")) && (scope is null || scope == one[0].Scope))
                    .MaxBy(one => one[0].ReceivedAt)
                    ?? throw new RefusalException(RefusalKind.Unknown, $"there is no submission {UserText.Quote(submissionId)}");
                var rows = await session.FindSubmissionsAsync(parts.Select(part => Guid.Parse(part.SubmissionKey)));
                var receipts = rows.OrderBy(row => row.ReceivedAt).Select(row => SeenSubmissions.ReceiptOf(row with { UndoneAt = null }));
                return new SubmissionReport(ListedSubmission.Of(parts), [.. receipts]);
            },
            context.RequestAborted);

    private static async Task<HoldList> HoldsAsync(
        HttpContext context, Database database, [FromQuery] string[] region, string? after, int limit = 100)
    {
        var (includes, most, last) = (Includes(context, region), QueryValues.PageSize(limit), HoldCursor.Read(after));
        var page = await database.ReadAsync(session => session.HeldCountsAsync(includes, most, last), context.RequestAborted);
        return new(page.Items, HoldCursor.Link(context.Request, page.Next));
    }

    private static async Task<ConfirmationList> ConfirmationsAsync(
        HttpContext context, Database database, [FromQuery] string[] region, string? after, int limit = 100)
    {
        var (includes, most, last) = (Includes(context, region), QueryValues.PageSize(limit), IdCursor.Read(after));
        var page = await database.ReadAsync(session => session.ConfirmationsAsync(includes, most, last), context.RequestAborted);
        return new(page.Items, IdCursor.Link(context.Request, page.Next));
    }

    private static async Task<SubmissionPage> SubmissionsAsync(
        HttpContext context, Database database, string? before, string? after, int limit = 100)
    {
        var last = SubmissionCursor.Read(before, after);
        var (scope, most) = (Access.CallerOf(context).Office.Scope, QueryValues.PageSize(limit));
        var page = await database.ReadAsync(session => session.RecentSubmissionsAsync(most, scope, last), context.RequestAborted);
        return new(page.Items, SubmissionCursor.Link(context.Request, most, page.Next));
    }

    private static async Task<ConfirmationList> ConfirmAsync(HttpContext context, Confirmer confirmer) => new(await confirmer.ConfirmAsync(
        await Intake.JsonAsync<ConfirmRequest>(context), Access.CallerOf(context).Office, context.RequestAborted));

    private static async Task<ConfirmationList> UnconfirmAsync(HttpContext context, Confirmer confirmer) =>
        new(await confirmer.UnconfirmAsync(
        await Intake.JsonAsync<ConfirmRequest>(context), Access.CallerOf(context).Office, context.RequestAborted));

    private static async Task<ListedSubmission> UndoAsync(HttpContext context, Undoer undoer) =>
        await undoer.UndoAsync(await Intake.JsonAsync<UndoRequest>(context), Access.CallerOf(context).Office, context.RequestAborted);

    private static Func<string, bool> Includes(HttpContext context, string[] regions) =>
        QueryValues.KeysFor(context, regions) is [_, ..] keys ? keys.Contains : Access.CallerOf(context).MaySee;
}
