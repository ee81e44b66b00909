using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Measurements">The first few.</param>
/// <param name="Regions">The names and parents that the file gives their regions.</param>
internal sealed record FilePreview(FileSummary Summary, IReadOnlyList<Measurement> Measurements, IReadOnlyList<RegionDescription> Regions);

/// <param name="Receipts">One for each submission that the file was split into.</param>
internal sealed record FileReceipts(IReadOnlyList<SubmissionProcessed> Receipts);

/// <summary>Files as offices publish them. Nothing is held between the preview and the upload, so any worker can take either.</summary>
internal static class FileEndpoints
{
    private const int Previewed = 12;

    // Each takes up to a gigabyte of disk, and a core while it is read.
    private static readonly SemaphoreSlim Readers = new(2);

    public static void MapFiles(this RouteGroupBuilder v1)
    {
        TakesAFile(v1.MapPost("/files/preview", PreviewAsync))
            .WithSummary("Reads a file, stores nothing, and says what was understood. An ambiguous file's refusal has choices.")
            .Produces<FilePreview>();
        TakesAFile(v1.MapPost("/files", StoreAsync))
            .WithSummary("Reads a file and stores its counts. Nothing is stored unless all of it is readable.")
            .Produces<FileReceipts>();
    }

    private static RouteHandlerBuilder TakesAFile(RouteHandlerBuilder route) => route
        .WithMetadata(new Requires(Role.Submit))
        .Accepts<Stream>("application/octet-stream", "*/*")
        .AddOpenApiOperationTransformer(Upload.Describe)
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    private static Task<IResult> PreviewAsync(HttpContext context, TimeProvider clock) =>
        ReadAsync(context, clock, (_, preview) => Task.FromResult(Results.Ok(preview)));

    private static Task<IResult> StoreAsync(
        HttpContext context, IngestionQueue queue, StoreGate gate, TimeProvider clock, IHostApplicationLifetime lifetime) =>
        ReadAsync(context, clock, async (upload, _) =>
        {
            if (!gate.IsPassable)
            {
                return Intake.Unavailable();
            }

            // Once begun, the file is stored to its end, even if the caller leaves.
            var receipts = new List<SubmissionProcessed>();
            foreach (var submission in upload.Submissions())
            {
                var incoming = IncomingSubmission.From(submission, clock.GetUtcNow());
                receipts.Add((await queue.SubmitAsync(() => incoming, lifetime.ApplicationStopping)).Receipt);
            }

            return Results.Ok(new FileReceipts(receipts));
        });

    private static async Task<IResult> ReadAsync(HttpContext context, TimeProvider clock, Func<Upload, FilePreview, Task<IResult>> use)
    {
        using var upload = new Upload(context.Request.Query);
        await Readers.WaitAsync(context.RequestAborted);
        try
        {
            await upload.ReceiveAsync(context);
            return await use(upload, Check(upload, context, clock));
        }
        catch (InputException exception)
        {
            var (cause, choices) = ReadingChoice.Split(upload.Named(exception.Message));
            var extensions = choices.Count > 0 ? new Dictionary<string, object?> { ["choices"] = choices } : null;
            return Results.Problem(cause, statusCode: StatusCodes.Status400BadRequest, extensions: extensions);
        }
        finally
        {
            Readers.Release();
        }
    }

    /// <summary>Reads the file to its end, so that a fault or another's region late in it is found before anything is stored.</summary>
    private static FilePreview Check(Upload upload, HttpContext context, TimeProvider clock)
    {
        var caller = Access.CallerOf(context);
        Submission? first = null;
        foreach (var submission in upload.Submissions())
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            first ??= submission;
            if (caller.Regions is not null
                && SubmissionEndpoints.Forbidden(caller, IncomingSubmission.From(submission, clock.GetUtcNow())) is { } reason)
            {
                throw new BadHttpRequestException(reason, StatusCodes.Status403Forbidden);
            }
        }

        List<Measurement> shown = [.. first?.Measurements.Take(Previewed) ?? []];
        var regions = first?.Regions.Where(region => shown.Exists(measurement => measurement.Region == region.Region));
        return new FilePreview(upload.Summary(), shown, [.. regions ?? []]);
    }
}
