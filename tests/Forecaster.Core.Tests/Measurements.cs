using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Tests;

internal static class Measurements
{
    /// <summary>The counts as an office would send them for a region.</summary>
    public static List<Measurement> In(this IEnumerable<Count> counts, string region) =>
        [.. counts.Select(one => new Measurement(region, one.Indicator, one.Year, one.Value) { Sex = one.Sex, Age = one.Age?.ToString() })];
}
