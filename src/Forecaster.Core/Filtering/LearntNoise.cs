namespace Forecaster.Core.Filtering;

/// <summary>A variance on the log scale, learnt as a running mean of a filter's squared innovations.</summary>
/// <param name="Weight">How many years it rests on. Zero until there is a count.</param>
internal readonly record struct LearntNoise(double Variance, double Weight)
{
    // Past a factor of e a year, more noise says nothing new.
    private const double MostVariance = 1;

    public bool Started => Weight > 0;

    /// <summary>A first guess, which counts for as much as two years.</summary>
    public static LearntNoise Guess(double deviation) => new(deviation * deviation, 2);

    /// <param name="surprise">See <see cref="LevelCorrection.Surprise"/>.</param>
    /// <param name="memory">The mean runs over about this many years.</param>
    public LearntNoise After(double surprise, double memory, double leastDeviation)
    {
        var weight = Math.Min(Weight + 1, memory);
        return new(Math.Clamp(Variance * (1 + ((surprise - 1) / weight)), leastDeviation * leastDeviation, MostVariance), weight);
    }
}
