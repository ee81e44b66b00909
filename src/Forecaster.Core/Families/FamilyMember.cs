using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>A region that has a parent or children, and its forecasts.</summary>
internal sealed record FamilyMember(RegionRecord Region, RegionForecasts Own)
{
    /// <summary>The first year of counts that <see cref="Of"/> needs.</summary>
    public static int FirstYearNeeded(RegionRecord region) =>
        region.Series.Select(series => series.State?.Year ?? Series.UpToDate).Append(region.FirstYearNeeded([])).Min();

    /// <summary>Forecasts a corrected region. It lets go of the states and counts, so that a large family takes little memory.</summary>
    public static FamilyMember Of(RegionRecord region, int horizon)
    {
        var (forecasts, failures) = RegionForecasts.Of(region, horizon);
        var bare = RegionRecord.Restore(region.Key, region.Region, region.Version, region.Name, region.Parent);
        bare.StatesVersion = region.StatesVersion;
        return new FamilyMember(bare, new RegionForecasts(
            [.. forecasts.Select(one => one with { Region = bare, LastCount = Total(region.Counts.Counts, one) })],
            [.. failures.Select(one => one with { Region = bare })]));
    }

    /// <summary>The count of the whole region in the forecast's origin year, if it has one.</summary>
    /// <param name="counts">In the order of <see cref="Count.CompareCells"/>.</param>
    public static double? Total(IEnumerable<Count> counts, SeriesForecast forecast) =>
        new YearCounts([.. counts.Where(count => count.Year == forecast.Origin && !count.IsWithdrawn)])
            .Total(forecast.Forecast.Indicator)?.Value;
}
