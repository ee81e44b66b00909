using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The error of one kind of count, on the log scale: a share that is learnt, and the chance of Poisson counting.
/// A survey has all of that chance. A register, which counts the same people each year, shows that it has less by being smooth.
/// </summary>
/// <param name="FirstDeviation">The share that is assumed before there are counts.</param>
internal readonly record struct CountNoise(double FirstDeviation, LearntNoise Learnt)
{
    /// <summary>A count of none is taken as this many, so that it has a logarithm.</summary>
    public const double None = 0.25;

    private const double Memory = 10;

    public static CountNoise OfCarriers { get; } = new(0.1, default);

    public static CountNoise OfChronic { get; } = new(0.025, default);

    public bool IsCounted => Learnt.Started;

    /// <summary>The variance of chance, for each person counted.</summary>
    public double Chance => IsCounted ? Math.Min(Learnt.Variance / (FirstDeviation * FirstDeviation), 1) : 1;

    public static double Level(Count count) => Math.Max(count.Value, None);

    /// <summary>The noise once there is a count.</summary>
    public CountNoise Counted() => IsCounted ? this : this with { Learnt = LearntNoise.Guess(FirstDeviation) };

    public CountNoise After(double surprise) => this with { Learnt = Learnt.After(surprise, Memory, FirstDeviation / 3) };

    /// <summary>Chance is judged between the count and what was expected, since either alone would favour low or high counts.</summary>
    public LevelCount Measure(int state, Count count, double expected)
    {
        var size = Math.Sqrt((count.Value + 1) * (expected + 1));

        // The third term is for whole numbers, which cannot follow a small level closely.
        var variance = Learnt.Variance + (Chance / size) + (0.25 / (size * size));
        return new LevelCount(state, Math.Log(Level(count)), variance, count.StandardError / (1 + count.Value));
    }
}
