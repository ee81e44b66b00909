using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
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

    public static void MapSubmissions(this RouteGroupBuilder v1) => v1.MapPost("/submissions", SubmitAsync)
        .WithMetadata(new Requires(Role.Submit))
        .WithSummary("Stores counts, and answers with the receipt once they are committed.")
        .Accepts<Submission>("application/json", "*/*")
        .Produces<SubmissionProcessed>()
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status409Conflict)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    /// <summary>Why the caller may not send this, or null. Naming a parent changes that parent's forecast too.</summary>
    public static string? Forbidden(Caller caller, IncomingSubmission submission) => submission.Checked?.Regions
        .SelectMany(entries => new[] { entries.Region, entries.Parent })
        .Where(region => !string.IsNullOrEmpty(region) && !caller.MaySee(RegionKey.Of(region)))
        .Select(region => $"This key may not submit for region {UserText.Quote(region!)}. Nothing was stored.")
        .FirstOrDefault();

    private static async Task<IResult> SubmitAsync(HttpContext context, IngestionQueue queue, StoreGate gate, TimeProvider clock)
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
            var submission = await ReadAsync(context, clock);
            if (Forbidden(Access.CallerOf(context), submission) is { } reason)
            {
                return Results.Problem(reason, statusCode: StatusCodes.Status403Forbidden);
            }

            timeout.CancelAfter(LongestWait);
            return Reply(await queue.SubmitAsync(() => submission, timeout.Token));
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
        : Results.Problem(
            result.Receipt.Error,
            statusCode: refusal switch
            {
                RefusalKind.Conflict => StatusCodes.Status409Conflict,
                RefusalKind.TooLarge => StatusCodes.Status413PayloadTooLarge,
                RefusalKind.Fault => StatusCodes.Status500InternalServerError,
                _ => StatusCodes.Status400BadRequest,
            },
            extensions: new Dictionary<string, object?>
            {
                ["eventId"] = result.Receipt.EventId,
                ["submissionId"] = result.Receipt.SubmissionId,
                ["error"] = result.Receipt.Error,
            });
}
