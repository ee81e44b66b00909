using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Tuberculosis.TuberculosisStep;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// What the model assumes before it has seen a region, and how it shares out the two variances that it learns, of the people
/// and of the cases. All is on the log scale. The cases' constants are tuned on the WHO's notifications.
/// </summary>
internal static class TuberculosisNoise
{
    /// <summary>An innovation past this many deviations is a jump, never a trend.</summary>
    public const double PeopleJump = 3;

    /// <inheritdoc cref="PeopleJump"/>
    public const double CasesJump = 2.1;

    /// <summary>The rest of a jump in the cases fades as the ill recover.</summary>
    public const double LastingShareOfJump = 0.8;

    // Shares of the cases' variance, beside a lasting shock of 1: a shock that fades, a change of trend, and a count's own error.
    private const double FadingShare = 0.08;
    private const double TrendShare = 0.03;
    private const double CountShare = 0.15;

    // Chance alone adds this over the count to a variance.
    private const double Counting = 0.6;

    // However smooth the cases have been, a year's deviation is never believed to be under this.
    private const double LeastOfCases = 0.055;

    // The cases' noise is a running mean over about this many years.
    private const double CasesMemory = 5;

    // The yearly variance of the healthy's growth, as a share of their level's.
    private const double GrowthShare = 0.3;

    // The paper's ill keep 60% of their number from one year to the next.
    private const double FirstRecovery = 0.4;

    public static double[] MostDeviations { get; } = [3, 3, 3, 0.5, 0.1, 2];

    /// <summary>The levels are set by their first counts.</summary>
    public static Estimate Prior(TuberculosisRates given)
    {
        var (x, deviations) = (Vector<double>.Build.Dense(Size), Vector<double>.Build.Dense(Size));
        deviations[Trend] = 0.05;
        (x[Growth], deviations[Growth]) = given.HealthyGrowth is { } growth ? (growth, 0.0) : (0, 0.015);
        (x[Recovery], deviations[Recovery]) = (Math.Log(FirstRecovery / (1 - FirstRecovery)), given.Recovery is null ? 0.5 : 0);
        return new Estimate(x, Matrix<double>.Build.DenseOfDiagonalVector(deviations.PointwisePower(2)));
    }

    // Small places move more, for their size, than large ones.
    public static LearntNoise FirstOfPeople(double level) => LearntNoise.Guess(0.006 * Math.Exp(-0.15 * (level - 10)));

    public static LearntNoise FirstOfCases(double level) => LearntNoise.Guess(LeastOfCases * Math.Exp(0.13 * Math.Max(7 - level, 0)));

    public static LearntNoise LearnPeople(LearntNoise noise, double surprise) => noise.After(surprise, memory: 8, leastDeviation: 0.0005);

    public static LearntNoise LearnCases(LearntNoise noise, double surprise) => noise.After(surprise, CasesMemory, LeastOfCases);

    public static LearntJumps LearnJumps(LearntJumps jumps, LevelCorrection by) => jumps.After(by.Excess, by.Telling, CasesMemory);

    /// <summary>The scale of Student's t for the cases. It is wider until the noise rests on a full memory.</summary>
    /// <param name="variance">The filter's, with that of a count.</param>
    public static double IntervalScale(double variance, LearntNoise cases, LearntJumps jumps) =>
        0.78 * Math.Sqrt((variance * CasesMemory / cases.Weight) + jumps.Doubt);

    /// <summary>R for a count of the healthy.</summary>
    public static double OfPeople(LearntNoise people) => 0.01 * people.Variance;

    /// <summary>R for a count of cases at this level.</summary>
    public static double OfCases(LearntNoise cases, double level) => (CountShare * cases.Variance) + (Counting * Math.Exp(-level));

    /// <summary>Q for a year that ends at these levels.</summary>
    public static Matrix<double> OfYear(TuberculosisRates given, LearntNoise people, LearntNoise cases, double healthy, double ill)
    {
        var Q = Matrix<double>.Build.Dense(Size, Size);
        Q[Healthy, Healthy] = people.Variance + (0.1 * Math.Exp(-healthy));
        Q[Growth, Growth] = given.HealthyGrowth is null ? GrowthShare * people.Variance : 0;
        Q[Ill, Balance] = Q[Balance, Ill] = Q[Balance, Balance] = cases.Variance;
        Q[Ill, Ill] = (1 + FadingShare) * cases.Variance;
        Q[Trend, Trend] = TrendShare * cases.Variance;
        return Q;
    }
}
