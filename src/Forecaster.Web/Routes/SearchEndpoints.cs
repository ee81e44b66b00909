using Forecaster.Core;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record RegionList(IReadOnlyList<FoundRegion> Items, string? Next = null);

internal static class SearchEndpoints
{
    public static void MapSearch(this RouteGroupBuilder v1)
    {
        v1.MapGet("/regions", SearchAsync).Reads<RegionList>(
            "Regions with their series, found by words in the code, the name or an indicator, whatever the case and accents.");
        v1.MapGet("/series", ListAsync).Reads<SeriesPage>(
            "Series with their counts, forecasts and change: a parent's children, those at the top, or those that a search finds. "
            + "sort is name, count, forecast, change or warnings, and only is growing, shrinking or warned.");
    }

    private static RegionQuery Regions(HttpContext context, string? search, string? region, string? parent, int limit)
    {
        var words = UserText.Fault(nameof(search), search ?? "") is { } fault ? throw new InputException(fault) : search ?? "";
        return new RegionQuery(words, QueryValues.PageSize(limit), Access.CallerOf(context).MaySee)
        {
            RegionKey = string.IsNullOrEmpty(region) ? null : QueryValues.KeyFor(context, region),
            ParentKey = QueryValues.ParentKey(parent),
            SeesAll = Access.CallerOf(context).Regions is null,
        };
    }

    private static async Task<SeriesPage> ListAsync(
        HttpContext context, Database database, string? search, string? region, string? parent, string? indicator, string? sort,
        string? only, int? year, bool top = false, bool descending = false, bool per100k = false, int offset = 0, int limit = 100)
    {
        var query = new SeriesQuery(Regions(context, search, region, parent, limit) with { IsTop = top }, QueryValues.Offset(offset), limit)
        {
            Indicator = QueryValues.Slug(indicator),
            Sort = QueryValues.Word<SeriesSort>(nameof(sort), sort),
            Only = QueryValues.Word<SeriesFilter>(nameof(only), only),
            Year = year,
            IsDescending = descending,
            IsPer100k = per100k,
        };
        var page = await database.ReadAsync(session => session.SeriesAsync(query), context.RequestAborted);
        return page with { Next = page.Total <= offset + limit ? null : QueryValues.LinkFrom(context.Request, offset + limit) };
    }

    private static async Task<RegionList> SearchAsync(
        HttpContext context, Database database, string? search, string? region, string? parent, string? after, int limit = 100)
    {
        var query = Regions(context, search, region, parent, limit);
        query = string.IsNullOrEmpty(after) ? query : query with { After = Place(after) };
        var page = await database.ReadAsync(session => session.SearchAsync(query), context.RequestAborted);
        var next = page.Next is { } last ? PageCursor.Link(context.Request, $"{last.Rank}", last.RegionKey) : null;
        return new RegionList(page.Regions, next);
    }

    private static SearchPlace Place(string cursor)
    {
        var (rank, regionKey) = PageCursor.Read(cursor, text => text is "0" or "1" or "2");
        return new SearchPlace(rank[0] - '0', regionKey);
    }
}
