using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record ForecastList(IReadOnlyList<ForecastPublished> Items, string? Next = null);

internal static class ForecastEndpoints
{
    public static void MapForecasts(this RouteGroupBuilder v1) => v1.MapGet("/forecasts", ListAsync)
        .WithMetadata(new Requires(Role.Read))
        .WithSummary("The latest forecasts, or those that were the latest at asOf, a page at a time.")
        .Produces<ForecastList>()
        .ProducesProblem(StatusCodes.Status400BadRequest);

    private static async Task<ForecastList> ListAsync(
        HttpContext context, Database database, string? region, string? parent, string? indicator, string? asOf, string? after,
        int limit = 100)
    {
        var query = QueryValues.Forecasts(context, parent, asOf) with
        {
            RegionKey = string.IsNullOrEmpty(region) ? null : QueryValues.KeyFor(context, region),
            Indicator = QueryValues.Slug(indicator),
            After = string.IsNullOrEmpty(after) ? ("", "") : Place(after),
            Limit = QueryValues.PageSize(limit),
        };
        var page = await database.ReadAsync(session => session.ForecastsAsync(query), context.RequestAborted);
        var next = page.Next is { After: var last } ? PageCursor.Link(context.Request, last.Indicator, last.RegionKey) : null;
        return new ForecastList(page.Forecasts, next);
    }

    private static (string RegionKey, string Indicator) Place(string cursor)
    {
        var (indicator, regionKey) = PageCursor.Read(cursor, word => Indicators.Fault(word) is null);
        return (regionKey, indicator);
    }
}
