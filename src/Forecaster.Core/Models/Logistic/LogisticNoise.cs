using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Logistic;

/// <summary>The logistic models' priors for the noise, on the log scale. The values are judgements.</summary>
/// <param name="Deviation">The standard deviation of a year's unexplained change, for a count of about 22,000 (e¹⁰).</param>
/// <param name="RateDeviation">The standard deviation of the prior of the growth rate, whose mean is zero.</param>
/// <param name="RateVarianceRatio">The rate's process noise variance, as a multiple of the level's.</param>
/// <param name="MeasurementVarianceRatio">The measurement noise variance, as a multiple of the level's process noise variance.</param>
/// <param name="PoissonScale">This, divided by the count, is added to the level's process noise for Poisson variation.</param>
internal sealed record LogisticNoise(
    double Deviation, double RateDeviation, double RateVarianceRatio, double MeasurementVarianceRatio, double PoissonScale)
{
    private static readonly LogisticNoise People = new(0.01, 0.01, 0.1, 0.01, 0.1);
    private static readonly LogisticNoise Cases = new(0.12, 0.03, 0.002, 0.3, 0.3);

    public static LogisticNoise Of(string indicator) => indicator == Indicators.Population ? People : Cases;

    /// <summary>
    /// The process noise variance to start from, given the log of the first count. Small places vary more for their size.
    /// </summary>
    public double InitialVariance(double level) => Math.Pow(Deviation * Math.Exp(-0.1 * (level - 10)), 2);
}
