using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal static class SubmissionEndpoints
{
    // Each request holds its whole body, so only a few large ones are let in at a time.
    private const int LargeBody = 256 * 1024;
    private static readonly SemaphoreSlim LargeBodies = new(2);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(60);

    public static void MapSubmissions(this RouteGroupBuilder v1)
    {
        TakesASubmission(v1.MapPost("/submissions", SubmitAsync))
            .WithSummary("Stores counts, and answers with the receipt once they are committed.");
        TakesASubmission(v1.MapPost("/submissions/preview", PreviewAsync))
            .WithSummary("Answers with the receipt that the submission would get, and stores nothing.");
    }

    private static RouteHandlerBuilder TakesASubmission(RouteHandlerBuilder route) => route
        .WithMetadata(new Requires(Role.Submit))
        .Accepts<Submission>("application/json", "*/*")
        .Produces<SubmissionProcessed>()
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status409Conflict)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    private static Task<IResult> SubmitAsync(
        HttpContext context, IngestionQueue queue, StoreGate gate, TimeProvider clock, string? region, int? regionVersion)
    {
        (string, int)? precondition = (region, regionVersion) switch
        {
            (_, null) => null,
            ({ } named, { } version) => (QueryValues.KeyFor(context, named), version),
            _ => throw new InputException("regionVersion needs the region that it is of"),
        };
        return TakeAsync(context, gate, clock, (submission, cancellation) =>
            queue.SubmitAsync(() => submission with { Precondition = precondition }, isSmall: false, cancellation));
    }

    private static Task<IResult> PreviewAsync(HttpContext context, Ingestor ingestor, StoreGate gate, TimeProvider clock) =>
        TakeAsync(context, gate, clock, async (submission, cancellation) => (await ingestor.PreviewAsync([submission], cancellation))[0]);

    private static async Task<IResult> TakeAsync(
        HttpContext context, StoreGate gate, TimeProvider clock, Func<IncomingSubmission, CancellationToken, Task<IngestionResult>> take)
    {
        if (!gate.IsPassable)
        {
            return Intake.Unavailable();
        }

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        var isLarge = context.Request.ContentLength is null or (> LargeBody and <= Limits.SubmissionBytes);
        await (isLarge ? LargeBodies.WaitAsync(timeout.Token) : Task.CompletedTask);
        try
        {
            var submission = await ReadAsync(context, clock) with { Sender = Access.CallerOf(context).Office };
            timeout.CancelAfter(LongestWait);
            return Reply(await take(submission, timeout.Token));
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            return Intake.Unavailable();
        }
        finally
        {
            if (isLarge)
            {
                LargeBodies.Release();
            }
        }
    }

    private static async Task<IncomingSubmission> ReadAsync(HttpContext context, TimeProvider clock)
    {
        using var body = new MemoryStream();
        return await Intake.TryCopyBodyAsync(context, body, Limits.SubmissionBytes)
            ? IncomingSubmission.From(body.ToArray(), clock.GetUtcNow())
            : new IncomingSubmission { Key = Guid.CreateVersion7() }.Refused(RefusalKind.TooLarge, Limits.TooManyBytes);
    }

    // A refusal is a problem and a receipt at once.
    private static IResult Reply(IngestionResult result) => result.Refusal is not { } refusal
        ? Results.Ok(result.Receipt)
        : refusal == RefusalKind.Forbidden ? Results.Problem(result.Receipt.Error, statusCode: Intake.StatusOf(refusal))
        : Results.Problem(
            result.Receipt.Error,
            statusCode: Intake.StatusOf(refusal),
            extensions: new Dictionary<string, object?>
            {
                ["eventId"] = result.Receipt.EventId,
                ["submissionId"] = result.Receipt.SubmissionId,
                ["error"] = result.Receipt.Error,
            });
}
