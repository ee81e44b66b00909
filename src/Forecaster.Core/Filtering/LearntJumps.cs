namespace Forecaster.Core.Filtering;

/// <summary>
/// The yearly variance that jumps add to a level, on the log scale. The filter keeps them out of its noise, so that one poor year
/// does not blind it to the trend. A forecast must still allow for more of them.
/// </summary>
/// <param name="Years">How many years it rests on, the first guess included.</param>
/// <param name="Unseen">For how many years no count has shown the level.</param>
internal readonly record struct LearntJumps(double Variance, double Years, double Unseen = 0)
{
    // Past a factor of e, a jump says nothing new. One zero among thousands would otherwise widen the intervals for decades.
    private const double MostExcess = 1;

    /// <summary>A few smooth years do not rule out a change in who is counted. The guess is 15% a year, and is worth two years.</summary>
    public static LearntJumps First { get; } = new(0.15 * 0.15, 2);

    /// <summary>The variance of the jumps that may have come since the last count.</summary>
    public double Doubt => Unseen * Variance;

    public LearntJumps Later(int years) => this with { Unseen = Unseen + years };

    /// <summary>After a first count or a break, which is no jump.</summary>
    public LearntJumps Restarted() => this with { Unseen = 0 };

    /// <param name="excess">See <see cref="LevelCorrection.Excess"/>.</param>
    /// <param name="telling">See <see cref="LevelCorrection.Telling"/>.</param>
    /// <param name="memory">The mean runs over about this many years.</param>
    public LearntJumps After(double excess, double telling, double memory)
    {
        var years = Math.Min(Years + telling, memory);
        return new(Variance + (telling * (Math.Min(excess, MostExcess) - Variance) / years), years, (1 - telling) * Unseen);
    }
}
