using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>The pipeline's second stage. The children of one parent form a <see cref="SiblingPool"/> for each indicator.</summary>
internal static class SiblingPooling
{
    // So few are not worth sharing among the cores.
    private const int FewPools = 3;

    /// <param name="regions">Each with all its siblings.</param>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions)
    {
        var pools = regions.SelectMany(region => region.Forecasts).Where(forecast => forecast.Track is not null)
            .GroupBy(forecast => (forecast.Region.ParentKey, forecast.Indicator)).ToList();
        if (pools is [])
        {
            return regions;
        }

        var pooled = (pools.Count > FewPools ? pools.InParallel(Pool) : pools.Select(Pool))
            .SelectMany(pool => pool).ToDictionary(forecast => (forecast.Region.Key, forecast.Indicator));
        return [.. regions.Select(region => region.Map(own => own.Track is null ? own : pooled[(own.Region.Key, own.Indicator)]))];

        static List<SeriesForecast> Pool(IEnumerable<SeriesForecast> siblings) => [.. SiblingPool.Forecast([.. siblings])];
    }
}
