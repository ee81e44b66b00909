using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>
/// The pipeline's second stage. The children of one parent that have an indicator under <c>auto</c> draw on one another's counts.
/// Each takes what the family knew in the year of its own last count, so an early report changes no sibling here.
/// </summary>
internal static class SiblingPooling
{
    /// <summary>Fewer series than this say too little of one another, and are left as they are. A judgement.</summary>
    public const int FewestSiblings = 5;

    // So few are not worth sharing among the cores.
    private const int FewPools = 3;

    /// <param name="regions">Each with all its siblings.</param>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions, Func<string, FamilyConstants> constants)
    {
        var pools = regions.Where(region => region.Region.Parent is not null).SelectMany(region => region.Forecasts).Where(IsPooled)
            .GroupBy(forecast => (forecast.Region.ParentKey, forecast.Indicator))
            .Where(pool => pool.Count() >= FewestSiblings).ToList();
        if (pools is [])
        {
            return regions;
        }

        var pooled = new Dictionary<SeriesForecast, IndicatorForecast>(
            (pools.Count > FewPools ? pools.InParallel(Pool) : pools.Select(Pool))
                .SelectMany(pool => pool), ReferenceEqualityComparer.Instance);
        return [.. regions.Select(region => region.Map(own => pooled.TryGetValue(own, out var made) ? own with { Forecast = made } : own))];

        List<KeyValuePair<SeriesForecast, IndicatorForecast>> Pool(IEnumerable<SeriesForecast> pool)
        {
            // In the order of their keys, so that sums have the same bits whatever the order of arrival.
            var siblings = pool.OrderBy(forecast => forecast.Region.Key, StringComparer.Ordinal).ToList();
            var indicator = siblings[0].Indicator;
            var years = indicator == Indicators.Population
                ? IntervalCalibration.Apply(siblings)
                : CasePool.Forecast(siblings, constants(indicator));
            return [.. siblings.Zip(years, (own, made) => KeyValuePair.Create(own, own.Forecast with { Years = made }))];
        }
    }

    private static bool IsPooled(SeriesForecast forecast) => forecast.IsUnderAuto && forecast.History is not [];
}
