using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// The state transition of the tuberculosis filter: one year of the equations in <see cref="TuberculosisRates"/>. The state is augmented
/// with the rates that the user has not set, so that the filter estimates them. N₁ and N₂ are kept as log(1 + count), so that their noise
/// is proportional and neither goes below zero.
/// </summary>
internal static class TuberculosisStep
{
    public const int Healthy = 0;
    public const int Ill = 1;

    /// <summary>
    /// The log of the equilibrium number of the ill, α₁ N₁ / (α₂ − g₂). It stands in for the infection rate, because unlike that rate it
    /// can be estimated before any population is known.
    /// </summary>
    public const int IllEquilibrium = 2;

    /// <summary>The yearly change in the log of the infection rate.</summary>
    public const int Trend = 3;

    /// <summary>The net growth rate of the healthy, g₁.</summary>
    public const int Growth = 4;

    /// <summary>The log odds that an ill person recovers within the year.</summary>
    public const int Recovery = 5;

    public const int Size = 6;

    // The trends are damped, so that a few steep years do not run on for a century. The factors are judgements.
    private const double TrendDamping = 0.95;
    private const double GrowthDamping = 0.98;

    // A floor on α₂ − g₂, by judgement. If the given rates let hardly anybody leave the ill there is no equilibrium, and that state only
    // scales the new cases.
    private const double MinOutflow = 0.05;

    /// <summary>The state one year after <paramref name="x"/>.</summary>
    /// <param name="hasPopulation">
    /// Whether the region has a population yet. Without one, the healthy stay constant and a given infection rate cannot apply.
    /// </param>
    public static Dual[] From(Dual[] x, TuberculosisRates given, bool hasPopulation)
    {
        var (N1, N2) = (Dual.Exp(x[Healthy]), Dual.Exp(x[Ill]));
        var recovery = RecoveryRate(x, given);
        var infected = NewCases(x, given, hasPopulation);

        var next = (Dual[])x.Clone();
        next[Ill] = Dual.Log(Dual.Max(1 + ((1 + given.IllGrowth - recovery) * (N2 - 1)) + infected, 1));
        if (hasPopulation)
        {
            next[Healthy] = Dual.Log(Dual.Max(1 + ((1 + x[Growth]) * (N1 - 1)) - infected + (recovery * (N2 - 1)), 1));
            next[IllEquilibrium] += Dual.Log(1 + x[Growth]);
            next[Growth] = given.HealthyGrowth is null ? GrowthDamping * x[Growth] : x[Growth];
        }

        next[Trend] = TrendDamping * x[Trend];
        next[IllEquilibrium] += next[Trend];
        return next;
    }

    /// <summary>The recovery rate α₂, as given or from the state.</summary>
    public static Dual RecoveryRate(Dual[] x, TuberculosisRates given) =>
        given.Recovery ?? (Math.Min(1 + given.IllGrowth, 1) / (1 + Dual.Exp(-x[Recovery])));

    /// <summary>The year's new cases, α₁ N₁.</summary>
    public static Dual NewCases(Dual[] x, TuberculosisRates given, bool hasPopulation) => given.Infection is { } rate && hasPopulation
        ? rate * (Dual.Exp(x[Healthy]) - 1)
        : Dual.Max(RecoveryRate(x, given) - given.IllGrowth, MinOutflow) * (Dual.Exp(x[IllEquilibrium]) - 1);
}
