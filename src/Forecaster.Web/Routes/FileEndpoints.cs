using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files;
using Forecaster.Files.Options;
using Forecaster.Service;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Measurements">The first few.</param>
/// <param name="Regions">The first regions, with any names and parents that the file gives them.</param>
/// <param name="Receipts">Those that it would get if it were stored now.</param>
internal sealed record FilePreview(
    FileSummary Summary,
    IReadOnlyList<Measurement> Measurements,
    IReadOnlyList<RegionDescription> Regions,
    IReadOnlyList<SubmissionProcessed> Receipts)
{
    /// <summary>Whether the store has a parent for any of the file's first few regions.</summary>
    public bool HasStoredParents { get; init; }
}

/// <param name="Receipts">One for each submission that the file was split into.</param>
internal sealed record FileReceipts(IReadOnlyList<SubmissionProcessed> Receipts);

/// <summary>Files as offices publish them. Nothing is held between the preview and the upload, so any worker can take either.</summary>
internal static class FileEndpoints
{
    private const int CountsPreviewed = 12;
    private const int RegionsPreviewed = 1000;

    // Each takes up to a gigabyte of disk, and a core while it is read.
    private static readonly SemaphoreSlim Readers = new(2);

    public static void MapFiles(this RouteGroupBuilder v1)
    {
        TakesAFile(v1.MapPost("/files/preview", PreviewAsync))
            .WithSummary("Reads a file, stores nothing, and says what it would add, revise and hold. A refusal may have choices.")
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

    private static Task<IResult> PreviewAsync(HttpContext context, Ingestor ingestor, Database database, TimeProvider clock) =>
        ReadAsync(context, async upload =>
        {
            var receipts = await TryOutAsync(upload, context, ingestor, clock);
            var first = upload.Submissions().First();
            var described = first.Regions.ToLookup(one => one.Region);
            var regions = first.Measurements.Select(one => one.Region).Distinct().Take(RegionsPreviewed)
                .Select(region => described[region].FirstOrDefault() ?? new RegionDescription(region));
            var keys = upload.Summary().FirstRegions.Select(RegionKey.Of);
            var placed = await database.ReadAsync(session => new StoredRegions(session).WithParentsAsync(keys), context.RequestAborted);
            return Results.Ok(new FilePreview(upload.Summary(), [.. first.Measurements.Take(CountsPreviewed)], [.. regions], receipts)
            {
                HasStoredParents = placed.Count > 0,
            });
        });

    private static Task<IResult> StoreAsync(
        HttpContext context, IngestionQueue queue, Ingestor ingestor, StoreGate gate, TimeProvider clock,
        IHostApplicationLifetime lifetime) =>
        ReadAsync(context, async upload =>
        {
            // To its end, so that a fault or another's region late in it is found before anything is stored.
            _ = upload.Submissions().TakeWhile(_ => !context.RequestAborted.IsCancellationRequested).Count();
            context.RequestAborted.ThrowIfCancellationRequested();
            if (!gate.IsPassable)
            {
                return Intake.Unavailable();
            }

            await (Access.CallerOf(context).Regions is null ? Task.CompletedTask : TryOutAsync(upload, context, ingestor, clock));

            // Once begun, the file is stored to its end, even if the caller leaves.
            var receipts = new List<SubmissionProcessed>();
            foreach (var incoming in Incoming(upload, context, clock))
            {
                receipts.Add((await queue.SubmitAsync(() => incoming, isSmall: false, lifetime.ApplicationStopping)).Receipt);
            }

            return Results.Ok(new FileReceipts(receipts));
        });

    private static async Task<IResult> ReadAsync(HttpContext context, Func<Upload, Task<IResult>> use)
    {
        using var upload = new Upload(context.Request.Query);
        await Readers.WaitAsync(context.RequestAborted);
        try
        {
            await upload.ReceiveAsync(context);
            return await use(upload);
        }
        catch (InputException exception) when (exception.Fault is Question question)
        {
            var extensions = new Dictionary<string, object?> { ["choices"] = ReadingChoice.AllOf(question) };
            return Results.Problem(upload.Named(question.Cause), statusCode: StatusCodes.Status400BadRequest, extensions: extensions);
        }
        catch (InputException exception)
        {
            return Results.Problem(upload.Named(exception.Message), statusCode: StatusCodes.Status400BadRequest);
        }
        finally
        {
            Readers.Release();
        }
    }

    private static IEnumerable<IncomingSubmission> Incoming(Upload upload, HttpContext context, TimeProvider clock)
    {
        var sender = Access.CallerOf(context).Office;
        return upload.Submissions().Select(submission => IncomingSubmission.From(submission, clock.GetUtcNow()) with { Sender = sender });
    }

    /// <exception cref="RefusalException">The file bears on another office's regions.</exception>
    private static async Task<List<SubmissionProcessed>> TryOutAsync(
        Upload upload, HttpContext context, Ingestor ingestor, TimeProvider clock) =>
        (await ingestor.PreviewAsync(Incoming(upload, context, clock), context.RequestAborted)).ConvertAll(result =>
            result.Refusal == RefusalKind.Forbidden
                ? throw new RefusalException(RefusalKind.Forbidden, result.Receipt.Error!)
                : result.Receipt);
}
