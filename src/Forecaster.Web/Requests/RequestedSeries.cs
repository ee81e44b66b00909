using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Web.Requests;

/// <summary>The series that a request names, with all the current counts of its region.</summary>
internal sealed record RequestedSeries(RegionRecord Region, string Indicator)
{
    /// <summary>Of every indicator, by year.</summary>
    public List<Count> Counts { get; } = [.. Region.Counts.Current.Select(reported => reported.Count).Order(Count.CellOrder)];

    /// <exception cref="InputException">The region or indicator is not one.</exception>
    /// <exception cref="BadHttpRequestException">The region is unknown, or is not the caller's.</exception>
    public static async Task<RequestedSeries> LoadAsync(HttpContext context, Database database, string region, string? indicator)
    {
        var (key, slug) = QueryValues.Series(context, region, indicator);
        var records = await database.ReadAsync(session => session.LoadRegionsAsync([key], _ => Series.Replay), context.RequestAborted);
        return records.TryGetValue(key, out var record) ? new RequestedSeries(record, slug) : throw QueryValues.NoRegion(region);
    }

    /// <param name="what">Such as <c>counts</c>.</param>
    public BadHttpRequestException Lacks(string what) =>
        new($"Region {UserText.Quote(Region.Region)} has no {what} of {Indicator}.", StatusCodes.Status404NotFound);
}
