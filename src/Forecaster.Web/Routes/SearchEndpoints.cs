using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record RegionList(IReadOnlyList<FoundRegion> Items, string? Next = null);

internal static class SearchEndpoints
{
    public static void MapSearch(this RouteGroupBuilder v1) => v1.MapGet("/regions", SearchAsync)
        .WithMetadata(new Requires(Role.Read))
        .WithSummary("Regions with their series, found by words in the code, the name or an indicator, whatever the case and accents.")
        .ProducesProblem(StatusCodes.Status400BadRequest);

    private static async Task<RegionList> SearchAsync(
        HttpContext context, Database database, string? search, string? region, string? parent, string? after, int limit = 100)
    {
        var fault = UserText.Fault(nameof(search), search ?? "")
            ?? (string.IsNullOrEmpty(parent) ? null : RegionKey.Fault(parent, nameof(parent)));
        var words = fault is null ? search ?? "" : throw new InputException(fault);
        var query = new RegionQuery(words, QueryValues.PageSize(limit), Access.CallerOf(context).MaySee)
        {
            RegionKey = string.IsNullOrEmpty(region) ? null : QueryValues.KeyFor(context, region),
            ParentKey = string.IsNullOrEmpty(parent) ? null : RegionKey.Of(parent),
        };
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
