namespace Forecaster.Core.Filtering;

/// <summary>
/// An adaptive estimate of a noise variance on the log scale, by innovation-based covariance matching (Mehra, 1972): the variance is scaled
/// up or down until the normalised innovation squared averages 1.
/// </summary>
/// <param name="Weight">The number of years that the estimate rests on. It is zero until there is a count.</param>
internal readonly record struct AdaptiveNoise(double Variance, double Weight)
{
    // The standard deviation is capped at a factor of e a year, by judgement.
    private const double MaxVariance = 1;

    public bool Started => Weight > 0;

    /// <summary>A prior with the weight of two years.</summary>
    public static AdaptiveNoise Prior(double deviation) => new(deviation * deviation, 2);

    /// <summary>Updates the running mean with one correction.</summary>
    /// <param name="normalizedSquare">See <see cref="LevelCorrection.NormalizedSquare"/>.</param>
    /// <param name="windowYears">The mean runs over about this many years.</param>
    /// <param name="minDeviation">The floor on the standard deviation.</param>
    public AdaptiveNoise After(double normalizedSquare, double windowYears, double minDeviation)
    {
        var weight = Math.Min(Weight + 1, windowYears);
        return new(Math.Clamp(Variance * (1 + ((normalizedSquare - 1) / weight)), minDeviation * minDeviation, MaxVariance), weight);
    }
}
