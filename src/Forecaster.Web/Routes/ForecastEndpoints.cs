using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Requests;
using Microsoft.AspNetCore.Mvc;

namespace Forecaster.Web.Routes;

/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record ForecastList(IReadOnlyList<ForecastPublished> Items, string? Next = null);

internal static class ForecastEndpoints
{
    public static void MapForecasts(this RouteGroupBuilder v1)
    {
        v1.MapGet("/forecasts", ListAsync)
            .Reads<ForecastList>("The latest forecasts, or those that were the latest at asOf, a page at a time.");
        v1.MapGet("/changes", ChangesAsync)
            .Reads<ChangePage>("Every current forecast, and then each change in order. Ask again with the cursor that it gives.")
            .ProducesProblem(StatusCodes.Status410Gone);
    }

    private static async Task<ForecastList> ListAsync(
        HttpContext context, Database database, [FromQuery] string[] region, string? parent, [FromQuery] string[] indicator, string? asOf,
        string? after, int limit = 100)
    {
        var selection = QueryValues.Selection(context, region, parent, indicator, asOf);
        var query =
            selection.Query with { After = string.IsNullOrEmpty(after) ? ("", "") : Place(after), Limit = QueryValues.PageSize(limit) };
        var (forecasts, next) = await database.ReadAsync((selection with { Query = query }).PageAsync, context.RequestAborted);
        return new ForecastList(forecasts, next is { } last ? PageCursor.Link(context.Request, last.Indicator, last.RegionKey) : null);
    }

    private static async Task<ChangePage> ChangesAsync(HttpContext context, Database database, string? after, int limit = 100)
    {
        var query = QueryValues.Forecasts(context) with { Limit = QueryValues.PageSize(limit) };
        var cursor = string.IsNullOrEmpty(after) ? null : ChangeCursor.Parse(after);
        return await database.ReadAsync(session => session.ChangesAsync(cursor, query), context.RequestAborted)
            ?? throw new BadHttpRequestException(
                "This store has no such change, as after a restore. Discard what you have, and ask again with no cursor.",
                StatusCodes.Status410Gone);
    }

    private static (string RegionKey, string Indicator) Place(string cursor)
    {
        var (indicator, regionKey) = PageCursor.Read(cursor, word => Indicators.Fault(word) is null);
        return (regionKey, indicator);
    }
}
