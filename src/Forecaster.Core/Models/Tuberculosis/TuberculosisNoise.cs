using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Tuberculosis.TuberculosisStep;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// The tuberculosis filter's priors, and its process and measurement noise. Both kinds of noise are multiples of two variances that are
/// estimated from the innovations, one for the people and one for the cases. Everything is on the log scale. The constants for cases were
/// tuned on the WHO's notifications, and those for people are judgements.
/// </summary>
internal static class TuberculosisNoise
{
    /// <summary>An innovation beyond this many standard deviations is treated as a level shift, and starts no trend.</summary>
    public const double PeopleJumpThreshold = 3;

    /// <inheritdoc cref="PeopleJumpThreshold"/>
    public const double CasesJumpThreshold = 2.1;

    /// <summary>The share of a level shift in the cases that is permanent. The rest decays as the ill recover.</summary>
    public const double PermanentShareOfJump = 0.8;

    // Variances as multiples of that of a permanent shock to the cases: a transient shock, a change of trend, and measurement error.
    private const double TransientVarianceRatio = 0.08;
    private const double TrendVarianceRatio = 0.03;
    private const double MeasurementVarianceRatio = 0.15;

    // This, divided by the count of cases, is added to the measurement variance for Poisson variation.
    private const double PoissonScale = 0.6;

    // The estimated yearly standard deviation of the cases never falls below this, however smooth they have been.
    private const double MinCasesDeviation = 0.055;

    // The cases' noise variance is a running mean over about this many years.
    private const double CasesWindowYears = 5;

    // The process noise variance of the growth rate of the healthy, as a multiple of that of their level.
    private const double GrowthVarianceRatio = 0.3;

    // The prior for the recovery rate. In the paper's matrix, 60% of the ill are still ill a year later.
    private const double PriorRecovery = 0.4;

    /// <summary>The cap on each state's standard deviation, in the order of the indices in <see cref="TuberculosisStep"/>.</summary>
    public static double[] MaxDeviations { get; } = [3, 3, 3, 0.5, 0.1, 2];

    /// <summary>The prior for the trend and the rates. The levels are left at zero, because their first counts initialise them.</summary>
    public static Estimate Prior(TuberculosisRates given)
    {
        var (x, deviations) = (Vector<double>.Build.Dense(Size), Vector<double>.Build.Dense(Size));
        deviations[Trend] = 0.05;
        (x[Growth], deviations[Growth]) = given.HealthyGrowth is { } growth ? (growth, 0.0) : (0, 0.015);
        (x[Recovery], deviations[Recovery]) = (Math.Log(PriorRecovery / (1 - PriorRecovery)), given.Recovery is null ? 0.5 : 0);
        return new Estimate(x, Matrix<double>.Build.DenseOfDiagonalVector(deviations.PointwisePower(2)));
    }

    // The initial noise depends on the log of the first count, because small places vary more for their size.
    public static AdaptiveNoise InitialPeopleNoise(double level) => AdaptiveNoise.Prior(0.006 * Math.Exp(-0.15 * (level - 10)));

    public static AdaptiveNoise InitialCasesNoise(double level) =>
        AdaptiveNoise.Prior(MinCasesDeviation * Math.Exp(0.13 * Math.Max(7 - level, 0)));

    public static AdaptiveNoise LearnPeople(AdaptiveNoise noise, double normalizedSquare) =>
        noise.After(normalizedSquare, windowYears: 8, minDeviation: 0.0005);

    public static AdaptiveNoise LearnCases(AdaptiveNoise noise, double normalizedSquare) =>
        noise.After(normalizedSquare, CasesWindowYears, MinCasesDeviation);

    public static JumpVariance LearnJumps(JumpVariance jumps, LevelCorrection correction) =>
        jumps.After(correction.Excess, correction.Reliability, CasesWindowYears);

    /// <summary>The scale of Student's t for a forecast of cases. It is wider until the noise estimate rests on a full window.</summary>
    /// <param name="variance">The filter's variance of the log of the cases, plus the measurement variance.</param>
    public static double IntervalScale(double variance, AdaptiveNoise cases, JumpVariance jumps) =>
        0.78 * Math.Sqrt((variance * CasesWindowYears / cases.Weight) + jumps.AccumulatedVariance);

    /// <summary>The measurement variance R for a count of the healthy.</summary>
    public static double PeopleMeasurementVariance(AdaptiveNoise people) => 0.01 * people.Variance;

    /// <summary>The measurement variance R for a count of cases whose logarithm is <paramref name="level"/>.</summary>
    public static double CasesMeasurementVariance(AdaptiveNoise cases, double level) =>
        (MeasurementVarianceRatio * cases.Variance) + (PoissonScale * Math.Exp(-level));

    /// <summary>The process noise covariance Q for a year that ends at these log levels of the healthy and the ill.</summary>
    public static Matrix<double> ProcessNoise(
        TuberculosisRates given, AdaptiveNoise people, AdaptiveNoise cases, double healthy, double ill)
    {
        var Q = Matrix<double>.Build.Dense(Size, Size);
        Q[Healthy, Healthy] = people.Variance + (0.1 * Math.Exp(-healthy));
        Q[Growth, Growth] = given.HealthyGrowth is null ? GrowthVarianceRatio * people.Variance : 0;
        Q[Ill, IllEquilibrium] = Q[IllEquilibrium, Ill] = Q[IllEquilibrium, IllEquilibrium] = cases.Variance;
        Q[Ill, Ill] = (1 + TransientVarianceRatio) * cases.Variance;
        Q[Trend, Trend] = TrendVarianceRatio * cases.Variance;
        return Q;
    }
}
