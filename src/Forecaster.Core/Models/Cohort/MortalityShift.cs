using Forecaster.Contracts;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>The three states by which a region's hazards depart from its table, on the log scale.</summary>
internal readonly record struct MortalityShift(double Level, double Old = 0, double Male = 0)
{
    public static MortalityShift Of(ReadOnlySpan<double> state) => new(state[Mortality], state[OldMortality], state[MaleMortality]);

    /// <summary>How a quantity moves with each of the states.</summary>
    /// <param name="slope">How it moves with the logarithm of the hazard.</param>
    public static Term[] Slopes(Sex sex, int age, double slope) =>
    [
        new(Mortality, slope * AgePatterns.Sensitivity(age)), new(OldMortality, slope * AgePatterns.Oldness(age)),
        new(MaleMortality, sex == Sex.Male ? slope : -slope),
    ];

    public double Factor(Sex sex, int age) =>
        Math.Exp((Level * AgePatterns.Sensitivity(age)) + (Old * AgePatterns.Oldness(age)) + (sex == Sex.Male ? Male : -Male));
}
