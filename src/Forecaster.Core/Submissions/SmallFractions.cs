using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Submissions;

/// <summary>Notices rates that were sent as if they were counts. Forecasts are whole numbers, so 2.4, 2.3 and 2.45 would give 2.</summary>
internal static class SmallFractions
{
    // Above this value rounding loses little, and decimals mostly come from an estimate. It is a judgement.
    private const double SmallValue = 100;
    private const int MaxNamed = 3;

    /// <summary>
    /// The indicators of one region whose values are mostly small and not whole. Population is left to the hold detector.
    /// </summary>
    public static IEnumerable<string> Indicators(List<Count> counts) => !counts.Exists(IsSmallFraction) ? [] : counts
        .GroupBy(count => count.Indicator)
        .Where(series => 2 * series.Count(IsSmallFraction) > series.Count())
        .Select(series => series.Key);

    public static string Note(IEnumerable<string> indicators) =>
        $"the values of {string.Join(", ", indicators.Take(MaxNamed))} are small fractions, and so no counts. "
        + "Forecasts are whole numbers, with the chance of counting in their intervals. "
        + "For a rate, send the cases and the population: the forecast of cases then has per100k";

    private static bool IsSmallFraction(Count count) =>
        count.Value < SmallValue && !double.IsInteger(count.Value) && count.Indicator != Counts.Indicators.Population
        && !ModelCatalog.IsRate(count.Indicator);
}
