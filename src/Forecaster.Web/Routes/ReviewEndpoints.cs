using System.Text.Json;
using System.Text.Json.Serialization;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Submissions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Items">By region and year.</param>
internal sealed record HoldList(IReadOnlyList<HeldCount> Items);

/// <param name="Items">Newest first.</param>
internal sealed record ConfirmationList(IReadOnlyList<Confirmation> Items);

/// <param name="Items">Newest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record SubmissionPage(IReadOnlyList<ListedSubmission> Items, string? Next = null);

/// <summary>What has come in and what is held, and the ways to confirm it or take it back.</summary>
internal static class ReviewEndpoints
{
    private static readonly JsonSerializerOptions Strict =
        new(MessageJson.Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    public static void MapReview(this RouteGroupBuilder v1)
    {
        v1.MapGet("/holds", HoldsAsync).Reads<HoldList>("The counts that are left out of the forecasts as probable slips.");
        v1.MapGet("/confirmations", ConfirmationsAsync).Reads<ConfirmationList>("Who confirmed which counts, and when.");
        v1.MapGet("/submissions", SubmissionsAsync)
            .Reads<SubmissionPage>("What has come in. A key for some regions lists what was sent with such a key.");
        v1.MapPost("/confirmations", ConfirmAsync)
            .Changes<ConfirmRequest, ConfirmationList>("Accepts a region's held counts, and closes its flags.");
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

    private static async Task<HoldList> HoldsAsync(HttpContext context, Database database, string? region, int limit = 100)
    {
        var (includes, most) = (Includes(context, region), QueryValues.PageSize(limit));
        return new(await database.ReadAsync(session => session.HeldCountsAsync(includes, most), context.RequestAborted));
    }

    private static async Task<ConfirmationList> ConfirmationsAsync(HttpContext context, Database database, string? region, int limit = 100)
    {
        var (includes, most) = (Includes(context, region), QueryValues.PageSize(limit));
        return new(await database.ReadAsync(session => session.ConfirmationsAsync(includes, most), context.RequestAborted));
    }

    private static async Task<SubmissionPage> SubmissionsAsync(HttpContext context, Database database, string? before, int limit = 100)
    {
        DateTime? until = string.IsNullOrEmpty(before) ? null : Instant.From(SubmissionParser.ParseTime(nameof(before), before));
        var (scope, most) = (Access.CallerOf(context).Office.Scope, QueryValues.PageSize(limit));
        var found = await database.ReadAsync(session => session.RecentSubmissionsAsync(most + 1, scope, until), context.RequestAborted);
        var next = found.Count > most ? $"{context.Request.Path}?limit={most}&before={found[most - 1].ReceivedAt.UtcDateTime:O}" : null;
        return new([.. found.Take(most)], next);
    }

    private static async Task<ConfirmationList> ConfirmAsync(HttpContext context, Confirmer confirmer) => new(
        await confirmer.ConfirmAsync(await BodyAsync<ConfirmRequest>(context), Access.CallerOf(context).Office, context.RequestAborted));

    private static async Task<ListedSubmission> UndoAsync(HttpContext context, Undoer undoer) =>
        await undoer.UndoAsync(await BodyAsync<UndoRequest>(context), Access.CallerOf(context).Office, context.RequestAborted);

    // Whatever the content type, as for a submission. A misspelt year would otherwise confirm every year.
    private static async Task<T> BodyAsync<T>(HttpContext context)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Strict, context.RequestAborted)
                ?? throw new JsonException();
        }
        catch (JsonException exception)
        {
            var fields = string.Join(", ", Strict.GetTypeInfo(typeof(T)).Properties.Select(field => field.Name));
            throw new InputException($"the body must be a JSON object with {fields}: see {UserText.Quote(exception.Path ?? "$")}");
        }
    }

    private static Func<string, bool> Includes(HttpContext context, string? region) =>
        string.IsNullOrEmpty(region) ? Access.CallerOf(context).MaySee : QueryValues.KeyFor(context, region).Equals;
}
