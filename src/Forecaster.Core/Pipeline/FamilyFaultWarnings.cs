using Forecaster.Core.Diagnostics;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>Warns of the forecasts whose last counts are used although they share a fault with their siblings'.</summary>
internal static class FamilyFaultWarnings
{
    /// <param name="regions">Each with all its siblings.</param>
    public static IReadOnlyList<RegionForecasts> Apply(IReadOnlyList<RegionForecasts> regions)
    {
        var counted = regions.Where(region => region.Region.Parent is not null).SelectMany(region => region.Forecasts)
            .Where(one => one.History is [.., _, var last] && last.Year == one.Origin);
        if (!counted.Select(LastChange).Any(one => FamilyFaultDetector.MayBeFaulty(one.Before, one.After)))
        {
            return regions;
        }

        var faults = counted.GroupBy(one => (one.Region.ParentKey, one.Indicator, one.Origin, one.History[^2].Year), LastChange)
            .Select(family => FamilyFaultDetector.Detect(family.OrderBy(one => one.Key, StringComparer.Ordinal))).OfType<FaultyCounts>()
            .SelectMany(found => found.Members, (found, key) => KeyValuePair.Create((key, found.Fault.Indicator), found.Fault))
            .ToDictionary();
        return faults.Count == 0 ? regions : [.. regions.Select(region => region.Map(Warned))];

        // The family's fault says more than that the count is surprising.
        SeriesForecast Warned(SeriesForecast one) => !one.IsConfirmed && faults.TryGetValue((one.Region.Key, one.Indicator), out var fault)
            ? one with
            {
                Warnings = [.. one.Warnings.Where(other => other is not Warning.SurprisingCount), new Warning.FaultyFamilyCounts(fault)],
            }
            : one;
    }

    private static SiblingChange LastChange(SeriesForecast one) => new(
        one.Region.Key,
        one.History[^2].ToCount(one.Indicator),
        one.History[^1].ToCount(one.Indicator),
        WasSteady: one.History is [.., var earlier, var before, _] && earlier.Value == before.Value);
}
