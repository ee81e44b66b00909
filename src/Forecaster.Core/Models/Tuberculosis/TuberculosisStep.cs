using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// One year of the paper's two equations, with the rates that are not given carried in the state.
/// N₁ and N₂ are one more than the counts and are kept as logarithms, so that noise is a share of each and neither goes below zero.
/// </summary>
internal static class TuberculosisStep
{
    public const int Healthy = 0;
    public const int Ill = 1;

    /// <summary>
    /// The log of the number at which the ill would settle, α₁ N₁ / (α₂ − g₂). It stands for the infection rate,
    /// and unlike that rate it can be learnt before any population is known.
    /// </summary>
    public const int Balance = 2;

    /// <summary>The yearly change in the log of the infection rate.</summary>
    public const int Trend = 3;

    /// <summary>g₁.</summary>
    public const int Growth = 4;

    /// <summary>The log odds that an ill person recovers within the year.</summary>
    public const int Recovery = 5;

    public const int Size = 6;

    // Trends fade, so that a few steep years do not run on for a century.
    private const double TrendDamping = 0.95;
    private const double GrowthDamping = 0.98;

    // Where the given rates let hardly anybody leave the ill, there is no balance, and it only scales the new cases.
    private const double LeastOutflow = 0.05;

    /// <param name="hasPopulation">Until the region has one, the healthy stand still and a given infection rate cannot apply.</param>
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
            next[Balance] += Dual.Log(1 + x[Growth]);
            next[Growth] = given.HealthyGrowth is null ? GrowthDamping * x[Growth] : x[Growth];
        }

        next[Trend] = TrendDamping * x[Trend];
        next[Balance] += next[Trend];
        return next;
    }

    /// <summary>α₂.</summary>
    public static Dual RecoveryRate(Dual[] x, TuberculosisRates given) =>
        given.Recovery ?? (Math.Min(1 + given.IllGrowth, 1) / (1 + Dual.Exp(-x[Recovery])));

    /// <summary>α₁ N₁.</summary>
    public static Dual NewCases(Dual[] x, TuberculosisRates given, bool hasPopulation) => given.Infection is { } rate && hasPopulation
        ? rate * (Dual.Exp(x[Healthy]) - 1)
        : Dual.Max(RecoveryRate(x, given) - given.IllGrowth, LeastOutflow) * (Dual.Exp(x[Balance]) - 1);
}
