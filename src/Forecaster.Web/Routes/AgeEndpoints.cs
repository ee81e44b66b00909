using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Service;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Requests;

namespace Forecaster.Web.Routes;

/// <param name="Points">The total, with each year's births, deaths and net migration.</param>
/// <param name="Bands">Of both sexes together.</param>
internal sealed record AgeReport(
    string Region, int Version, IReadOnlyList<ForecastWarning> Warnings, IReadOnlyList<ForecastPoint> Points,
    IReadOnlyList<GroupForecast> Bands, IReadOnlyList<DependencyRatio> DependencyRatios);

internal static class AgeEndpoints
{
    public static void MapAges(this RouteGroupBuilder v1) => v1.MapGet("/series/ages", AgesAsync)
        .Reads<AgeReport>("A region's latest forecast in bands of ages, by default 0-14,15-64,65+, with its dependency ratio.")
        .ProducesProblem(StatusCodes.Status404NotFound);

    private static async Task<AgeReport> AgesAsync(HttpContext context, Database database, string region, string? ages)
    {
        var bands = QueryValues.Bands(ages) ?? AgeBands.Usual;
        var query = new ForecastQuery { RegionKey = QueryValues.KeyFor(context, region), Indicator = Indicators.Population };
        var page = await database.ReadAsync(session => session.ForecastsAsync(query), context.RequestAborted);
        return page.Forecasts is [var forecast] && AgeBands.Of(forecast) is { } all
            ? new AgeReport(
                forecast.Region, forecast.Version, forecast.Warnings, forecast.Points, all.Bands(bands),
                [.. forecast.Points.Select((_, place) => all.Dependency(place)).OfType<DependencyRatio>()])
            : throw new RefusalException(
                RefusalKind.Unknown, "there is no forecast by age for that region: it takes counts, cohort and a run");
    }
}
