using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Cohort;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>
/// Refuses a family whose projection by sex and age would not fit, before any of it is loaded. Running out would take minutes, and would
/// fail whatever else the worker was doing. The sizes are rounded up from those that the benchmark <c>ages</c> shows.
/// </summary>
/// <param name="HeapBytes">What the worker may use.</param>
internal sealed record MemoryLimit(long HeapBytes)
{
    private const long Megabyte = 1024 * 1024;

    // The rest is for the service itself, for submissions, and for the garbage collector.
    private const double ShareForFamily = 0.5;

    private const long BytesForDistrict = 100_000, BytesForYear = 1000, BytesForGroupAndYear = 36;
    private const int FewestGroups = 36, MostGroups = 202;

    public static MemoryLimit OfThisProcess { get; } = new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <exception cref="InputException">The regions need too much.</exception>
    public void Check(IEnumerable<GroupedRegion> regions, Horizon horizon)
    {
        var districts = regions.Where(region => region.Model == CohortModel.Kind.Name).ToList();
        var needed = (long)Math.Ceiling(districts.Sum(one => BytesFor(one, horizon)) / ShareForFamily / Megabyte);
        if (needed * Megabyte > HeapBytes)
        {
            throw new InputException(
                $"its {districts.Count} districts by sex and age need a heap of about {needed} MB, "
                + $"and this worker has {HeapBytes / Megabyte} MB. Give it more memory, or the family a shorter horizon");
        }
    }

    private static long BytesFor(GroupedRegion district, Horizon horizon)
    {
        var years = Math.Clamp((horizon.Until - district.LastYear) ?? district.Horizon ?? horizon.Years, 0, Limits.Horizon);
        return BytesForDistrict
            + (years * (BytesForYear + (BytesForGroupAndYear * Math.Clamp(district.LastCounts, FewestGroups, MostGroups))));
    }
}
