namespace Forecaster.Core.Filtering;

/// <summary>
/// An estimate of the yearly variance that jumps (level shifts) add to a level, on the log scale. The filter leaves jumps out of its
/// process noise, so that one bad year does not make it forget the trend. Forecast intervals must still allow for future jumps, and this
/// supplies their variance.
/// </summary>
/// <param name="Years">The number of years that the estimate rests on, including the prior's.</param>
/// <param name="UnobservedYears">
/// The number of years since a count last showed the level. A count with a large standard error resets it only in part.
/// </param>
internal readonly record struct JumpVariance(double Variance, double Years, double UnobservedYears = 0)
{
    // A jump counts for at most a factor of e, by judgement. One zero among thousands would otherwise widen the intervals for decades.
    private const double MaxExcess = 1;

    /// <summary>
    /// The prior, which is a judgement: jumps of 15% a year, with the weight of two years. A few smooth years do not rule out a change in
    /// who is counted.
    /// </summary>
    public static JumpVariance Prior { get; } = new(0.15 * 0.15, 2);

    /// <summary>The variance of the jumps that may have come since the last count.</summary>
    public double AccumulatedVariance => UnobservedYears * Variance;

    public JumpVariance Later(int years) => this with { UnobservedYears = UnobservedYears + years };

    /// <summary>Resets the unobserved years after a first count or a break, neither of which counts as a jump.</summary>
    public JumpVariance Restarted() => this with { UnobservedYears = 0 };

    /// <summary>Updates the running mean with one correction.</summary>
    /// <param name="excess">See <see cref="LevelCorrection.Excess"/>.</param>
    /// <param name="reliability">See <see cref="LevelCorrection.Reliability"/>.</param>
    /// <param name="windowYears">The mean runs over about this many years.</param>
    public JumpVariance After(double excess, double reliability, double windowYears)
    {
        var years = Math.Min(Years + reliability, windowYears);
        return new(Variance + (reliability * (Math.Min(excess, MaxExcess) - Variance) / years), years, (1 - reliability) * UnobservedYears);
    }
}
