using Forecaster.Core.History;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Flags;
using Forecaster.Storage.History;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Items">Newest first.</param>
/// <param name="Next">The address of the next page. Absent on the last.</param>
internal sealed record FlagList(IReadOnlyList<StoredFlag> Items, string? Next = null);

/// <summary>What is on record: a series' past, why its forecast changed, and the counts that were flagged.</summary>
internal static class HistoryEndpoints
{
    public static void MapHistory(this RouteGroupBuilder v1)
    {
        v1.MapGet("/series/history", HistoryAsync)
            .Reads<SeriesHistory>(
                "A series' counts, revisions and smoothed estimates, and every version of its forecast with how it fared.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapGet("/series/explanation", ExplainAsync)
            .Reads<Explanation>("Why two versions of a forecast differ. By default, the latest and the one before it.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        v1.MapGet("/flags", FlagsAsync).Reads<FlagList>("The latest counts that were far from their forecasts.");
    }

    private static async Task<SeriesHistory> HistoryAsync(HttpContext context, Database database, string region, string? indicator)
    {
        var (key, slug) = QueryValues.Series(context, region, indicator);
        var audience = Access.CallerOf(context).Audience;
        return await database.ReadAsync(session => session.HistoryAsync(key, slug, audience), context.RequestAborted)
            ?? throw QueryValues.NoRegion(region);
    }

    private static async Task<Explanation> ExplainAsync(
        HttpContext context, Database database, string region, string? indicator, string? from, string? to)
    {
        var (key, slug) = QueryValues.Series(context, region, indicator);
        var (first, last, caller) = (Version("from", from), Version("to", to), Access.CallerOf(context));
        return await database.ReadAsync(session => session.ExplanationAsync(key, slug, first, last, caller.MaySee), context.RequestAborted)
            ?? throw QueryValues.NoRegion(region);
    }

    // A form sends empty text for a version that was not chosen.
    private static int? Version(string field, string? text) => ForecastVersion.Number(field, text is "" ? null : text);

    private static async Task<FlagList> FlagsAsync(
        HttpContext context, Database database, string? region, string? indicator, string? after, int limit = 100)
    {
        var query = new FlagQuery(
            string.IsNullOrEmpty(region) ? null : QueryValues.KeyFor(context, region),
            QueryValues.Slug(indicator),
            QueryValues.PageSize(limit),
            Access.CallerOf(context).MaySee);
        var last = IdCursor.Read(after);
        var page = await database.ReadAsync(session => session.FlagPageAsync(query, last), context.RequestAborted);
        return new FlagList(page.Items, IdCursor.Link(context.Request, page.Next));
    }
}
