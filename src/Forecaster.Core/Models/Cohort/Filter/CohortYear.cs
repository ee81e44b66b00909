using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>What a region's counts of one year give the cohort model. Any part may be absent.</summary>
internal sealed record CohortYear(
    int Year, PopulationCount? Population, double[]? Fertility, MortalitySchedule? Mortality, Count? Births, Count? Deaths)
{
    public bool HasEvents => (Births ?? Deaths) is not null;

    /// <exception cref="InputException">A table is refused.</exception>
    public static CohortYear Of(YearCounts counts)
    {
        var (fertility, mortality) = (FertilitySchedule.Of(counts), MortalitySchedule.Of(counts));
        return new(counts.Year, PopulationCount.Of(
            counts), fertility, mortality, counts.Total(Indicators.Births), counts.Total(Indicators.Deaths));
    }
}
