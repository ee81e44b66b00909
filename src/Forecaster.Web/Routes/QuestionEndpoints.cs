using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Questions;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Microsoft.AspNetCore.Mvc;

namespace Forecaster.Web.Routes;

/// <param name="Indicator">The default is population.</param>
internal sealed record TotalRequest(IReadOnlyList<string>? Regions, string? Indicator = null);

/// <summary>The questions that the latest forecasts' distributions answer. Quantiles are with the export.</summary>
internal static class QuestionEndpoints
{
    public static void MapQuestions(this RouteGroupBuilder v1)
    {
        v1.MapGet("/probability", ProbabilityAsync)
            .Reads<TargetChance>("The chance that a year's count, or its rate per 100,000, is at most or at least a value.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapGet("/total", TotalAsync)
            .Reads<ForecastPublished>("The forecast of the sum of any regions that do not overlap. Repeat region for each.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapPost("/total", PostedTotalAsync).Accepts<TotalRequest>("application/json", "*/*")
            .Reads<ForecastPublished>("The same, for more regions than fit in an address. It stores nothing.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static Task<TargetChance> ProbabilityAsync(
        HttpContext context, Database database, string region, string? indicator, int year, double? atMost, double? atLeast, bool per100k =
            false)
    {
        var (_, slug) = QueryValues.Series(context, region, indicator);
        return database.ReadAsync(
            session => session.ProbabilityAsync(region, slug, new(year, atMost, atLeast, per100k)), context.RequestAborted);
    }

    private static async Task<ForecastPublished> PostedTotalAsync(HttpContext context, Database database)
    {
        var request = await Intake.JsonAsync<TotalRequest>(context);
        return await TotalAsync(context, database, [.. request.Regions ?? []], request.Indicator);
    }

    private static async Task<ForecastPublished> TotalAsync(
        HttpContext context, Database database, [FromQuery] string[] region, string? indicator)
    {
        Array.ForEach(region, one => QueryValues.KeyFor(context, one));
        var slug = QueryValues.Slug(indicator) ?? Indicators.Population;
        return (await database.ReadAsync(session => session.TotalAsync(region, slug), context.RequestAborted)).Forecast;
    }
}
