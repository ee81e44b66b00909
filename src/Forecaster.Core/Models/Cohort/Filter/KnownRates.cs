namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The rates that an office has fixed, by a parameter or an assumed value. They add nothing to a projection's uncertainty.
/// </summary>
[Flags]
internal enum KnownRates
{
    None = 0,
    FertilityTrend = 1,
    Fertility = 2,
    MortalityTrend = 4,
    Mortality = 8,
    Migration = 16,
}
