using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Ledger;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;

namespace Forecaster.Worker.Http;

/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record ForecastList(IReadOnlyList<ForecastPublished> Items, string? Next = null);

internal static class ForecastEndpoints
{
    private const int LargestPage = 1000;

    public static void MapForecasts(this RouteGroupBuilder v1)
    {
        v1.MapGet("/forecasts", ListAsync)
            .WithMetadata(new Requires(Role.Read))
            .WithSummary("The latest forecasts, or those that were the latest at asOf, a page at a time.")
            .Produces<ForecastList>()
            .ProducesProblem(StatusCodes.Status400BadRequest);
        v1.MapHistory();
    }

    /// <summary>The indicator that a request names, or null if it names none.</summary>
    /// <exception cref="InputException">It is not an indicator.</exception>
    public static string? Slug(string? indicator) =>
        string.IsNullOrEmpty(indicator) ? null : Indicators.Fault(indicator) is { } fault ? throw new InputException(fault) : indicator;

    /// <exception cref="InputException">The limit is out of range.</exception>
    public static int PageSize(int limit) =>
        limit is >= 1 and <= LargestPage ? limit : throw new InputException($"limit must be from 1 to {LargestPage}");

    /// <summary>The key of a region that a request names.</summary>
    /// <exception cref="InputException">It is not a region.</exception>
    /// <exception cref="BadHttpRequestException">The caller's key is for other regions.</exception>
    public static string KeyFor(HttpContext context, string? region)
    {
        var key = RegionKey.Fault(region) is { } fault ? throw new InputException(fault) : RegionKey.Of(region!);
        return Access.CallerOf(context).MaySee(key)
            ? key
            : throw new BadHttpRequestException($"This key may not read region {UserText.Quote(region!)}.", StatusCodes.Status403Forbidden);
    }

    private static async Task<ForecastList> ListAsync(
        HttpContext context, Database database, string? region, string? indicator, string? asOf, string? after, int limit = 100)
    {
        var query = new ForecastQuery
        {
            RegionKey = string.IsNullOrEmpty(region) ? null : KeyFor(context, region),
            Indicator = Slug(indicator),
            After = string.IsNullOrEmpty(after) ? ("", "") : Place(after),
            Limit = PageSize(limit),
            Includes = Access.CallerOf(context).MaySee,
        };
        query = string.IsNullOrEmpty(asOf) ? query : query with { AsOf = Instant.From(SubmissionParser.ParseTime("asOf", asOf)) };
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
