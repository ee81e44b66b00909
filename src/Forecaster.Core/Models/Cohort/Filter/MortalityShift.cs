using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>The three states by which a region's hazards depart from its table, on the log scale.</summary>
internal readonly record struct MortalityShift(double Level, double Old = 0, double Male = 0)
{
    public static MortalityShift Of(ReadOnlySpan<double> state) => new(state[Mortality], state[OldMortality], state[MaleMortality]);

    /// <summary>The derivatives of a quantity by each of the three states.</summary>
    /// <param name="slope">The quantity's derivative by the logarithm of the hazard.</param>
    public static Term[] Derivatives(Sex sex, int age, double slope) =>
    [
        new(Mortality, slope * AgePatterns.Sensitivity(age)), new(OldMortality, slope * AgePatterns.OldAgeLoading(age)),
        new(MaleMortality, sex == Sex.Male ? slope : -slope),
    ];

    public double Factor(Sex sex, int age) =>
        Math.Exp((Level * AgePatterns.Sensitivity(age)) + (Old * AgePatterns.OldAgeLoading(age)) + (sex == Sex.Male ? Male : -Male));
}
