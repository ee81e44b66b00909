using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Questions;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.Mvc;

namespace Forecaster.Web.Routes;

/// <param name="Indicator">The default is population.</param>
/// <param name="Scenario">The default is the main forecast.</param>
internal sealed record TotalRequest(IReadOnlyList<string>? Regions, string? Indicator = null, string? Scenario = null);

internal sealed record ScenarioAssumptions(IReadOnlyList<Assumption> Items);

internal sealed record SurpriseList(IReadOnlyList<Surprise> Items);

internal sealed record SeriesScenarios(IReadOnlyList<ForecastPublished> Items);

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
        v1.MapGet("/surprises", SurprisesAsync)
            .Reads<SurpriseList>("The latest counts of a parent's children beside what had been forecast, those furthest above it first.");
        v1.MapGet("/scenarios", async (HttpContext context, ScenarioForecasts scenarios) =>
                new ScenarioAssumptions(await scenarios.AssumptionsAsync(Access.CallerOf(context).MaySee, context.RequestAborted)))
            .Reads<ScenarioAssumptions>("The assumptions of every scenario. They are sent and undone as any others are.");
        v1.MapGet("/series/scenarios", OfSeriesAsync)
            .Reads<SeriesScenarios>("A series under each scenario that its family has assumptions of, worked out now.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<SurpriseList> SurprisesAsync(HttpContext context, Database database, string parent, string? indicator)
    {
        var (key, slug) = (RegionKey.Parse(parent), QueryValues.Slug(indicator) ?? Indicators.Population);
        return new(await database.ReadAsync(session =>
            session.SurprisesAsync(key, slug, Access.CallerOf(context).MaySee), context.RequestAborted));
    }

    private static async Task<SeriesScenarios> OfSeriesAsync(
        HttpContext context, ScenarioForecasts scenarios, string region, string? indicator)
    {
        var (key, slug) = QueryValues.Series(context, region, indicator);
        return new(await scenarios.OfSeriesAsync(key, slug, Access.CallerOf(context).Office, context.RequestAborted));
    }

    private static Task<TargetChance> ProbabilityAsync(
        HttpContext context, ScenarioForecasts scenarios, string region, string? indicator, int year, double? atMost, double? atLeast,
        string? scenario, bool per100k = false)
    {
        var (_, slug) = QueryValues.Series(context, region, indicator);
        return scenarios.ProbabilityAsync(
            region, slug, new(year, atMost, atLeast, per100k), Scenarios.Parse(scenario), Access.CallerOf(context).Office,
            context.RequestAborted);
    }

    private static async Task<ForecastPublished> PostedTotalAsync(HttpContext context, ScenarioForecasts scenarios)
    {
        var request = await Intake.JsonAsync<TotalRequest>(context);
        return await TotalAsync(context, scenarios, [.. request.Regions ?? []], request.Indicator, request.Scenario);
    }

    private static Task<ForecastPublished> TotalAsync(
        HttpContext context, ScenarioForecasts scenarios, [FromQuery] string[] region, string? indicator, string? scenario)
    {
        Array.ForEach(region, one => QueryValues.KeyFor(context, one));
        var slug = QueryValues.Slug(indicator) ?? Indicators.Population;
        return scenarios.TotalAsync(region, slug, Scenarios.Parse(scenario), Access.CallerOf(context).Office, context.RequestAborted);
    }
}
