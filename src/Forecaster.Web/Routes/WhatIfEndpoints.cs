using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Submissions;
using Forecaster.Service.Forecasting;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal static class WhatIfEndpoints
{
    private const int LargestBody = 256 * 1024;

    // Each holds a whole family in memory.
    private static readonly SemaphoreSlim Slots = new(2);

    public static void MapWhatIf(this RouteGroupBuilder v1) => v1.MapPost("/series/trial", TryAsync)
        .WithMetadata(new Requires(Role.Submit))
        .WithSummary("What the next run would publish for a series, were these models, assumptions and ends stored. It stores nothing.")
        .Accepts<Submission>("application/json", "*/*")
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge);

    private static async Task<TriedForecast> TryAsync(
        HttpContext context, WhatIf whatIf, string region, string? indicator, string? scenario)
    {
        var (key, slug) = QueryValues.Series(context, region, indicator);
        using var body = new MemoryStream();
        var parsed = await Intake.TryCopyBodyAsync(context, body, LargestBody)
            ? SubmissionParser.Parse(body.ToArray())
            : throw new BadHttpRequestException("The body is past the limit of 256 kB.", StatusCodes.Status413PayloadTooLarge);
        if ((parsed.Error ?? parsed.Unreadable.Select(one => one.Reason).FirstOrDefault()) is { } fault)
        {
            throw new InputException(fault);
        }

        await Slots.WaitAsync(context.RequestAborted);
        try
        {
            return await whatIf.ForecastAsync(
                key, slug, parsed.Submission, Scenarios.Parse(scenario), Access.CallerOf(context).Office, context.RequestAborted);
        }
        finally
        {
            Slots.Release();
        }
    }
}
