using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Models.Cohort;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>
/// The pipeline's third stage. The children of one parent that have an indicator under <c>auto</c> draw on one another's counts.
/// Each takes what the family knew in the year of its own last count, so an early report changes no sibling's next five years here.
/// Further ahead, the growth of their people converges.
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
        var pooled = InPools(regions, forecast => forecast.IsUnderAuto && forecast.History is not [], DrawOnCounts);
        return InPools(pooled, IsConverging, Converge);

        IEnumerable<IndicatorForecast> DrawOnCounts(List<SeriesForecast> siblings) => siblings.Zip(
            siblings[0].Indicator == Indicators.Population
                ? IntervalCalibration.Apply(siblings)
                : CasePool.Forecast(siblings, constants(siblings[0].Indicator)),
            (own, years) => own.Forecast with { Years = years });

        IEnumerable<IndicatorForecast> Converge(List<SeriesForecast> siblings) => siblings.Zip(
            GrowthConvergence.Apply(
                siblings.ConvertAll(one => one.Forecast.WithoutParameters ?? one.Forecast), constants(Indicators.Population).Convergence),
            (own, years) => own.Forecast.WithoutParameters is { } estimated
                ? own.Forecast with { WithoutParameters = estimated with { Years = years } }
                : own.Forecast with { Years = years });
    }

    private static bool IsConverging(SeriesForecast one) =>
        one is { Forecast.Years.Length: > GrowthConvergence.OwnYears, Indicator: Indicators.Population }
        && (one.IsUnderAuto || one.Choice.Kind == CohortModel.Kind);

    /// <summary>Groups some of the forecasts by parent and indicator, and replaces each large enough group's.</summary>
    private static IReadOnlyList<RegionForecasts> InPools(
        IReadOnlyList<RegionForecasts> regions, Func<SeriesForecast, bool> isPooled,
        Func<List<SeriesForecast>, IEnumerable<IndicatorForecast>> forecast)
    {
        var pools = regions.Where(region => region.Region.Parent is not null).SelectMany(region => region.Forecasts).Where(isPooled)
            .GroupBy(one => (one.Region.ParentKey, one.Indicator))
            .Where(pool => pool.Count() >= FewestSiblings).ToList();
        if (pools is [])
        {
            return regions;
        }

        var made = pools.Count > FewPools ? pools.InParallel(Pool) : pools.Select(Pool);
        var pooled = new Dictionary<SeriesForecast, IndicatorForecast>(made.SelectMany(pool => pool), ReferenceEqualityComparer.Instance);
        return [.. regions.Select(region => region.Map(own => pooled.TryGetValue(own, out var one) ? own with { Forecast = one } : own))];

        List<KeyValuePair<SeriesForecast, IndicatorForecast>> Pool(IEnumerable<SeriesForecast> pool)
        {
            // In the order of their keys, so that sums have the same bits whatever the order of arrival.
            var siblings = pool.OrderBy(one => one.Region.Key, StringComparer.Ordinal).ToList();
            return [.. siblings.Zip(forecast(siblings), KeyValuePair.Create)];
        }
    }
}
