using System.Collections.Immutable;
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

    /// <summary>How many <see cref="Values"/> there are.</summary>
    public const int Size = 5;

    private const double Memory = 10;

    public static CountNoise OfCarriers { get; } = new(0.1, default);

    public static CountNoise OfChronic { get; } = new(0.025, default);

    public LearntJumps Jumps { get; init; } = LearntJumps.First;

    public bool IsCounted => Learnt.Started;

    /// <summary>The variance of chance, for each person counted.</summary>
    public double Chance => IsCounted ? Math.Min(Learnt.Variance / (FirstDeviation * FirstDeviation), 1) : 1;

    /// <summary>What a state keeps.</summary>
    public ImmutableArray<double> Values => [Learnt.Variance, Learnt.Weight, Jumps.Variance, Jumps.Years, Jumps.Unseen];

    public CountNoise With(ImmutableArray<double> values) =>
        this with { Learnt = new(values[0], values[1]), Jumps = new(values[2], values[3], values[4]) };

    public static double Level(Count count) => Math.Max(count.Value, None);

    /// <summary>The noise once there is a count.</summary>
    public CountNoise Counted() => IsCounted ? this : this with { Learnt = LearntNoise.Guess(FirstDeviation) };

    public CountNoise AYearOn() => IsCounted ? this with { Jumps = Jumps.Later(1) } : this;

    public CountNoise After(double surprise, double excess, double telling) =>
        this with { Learnt = Learnt.After(surprise, Memory, FirstDeviation / 3), Jumps = Jumps.After(excess, telling, Memory) };

    /// <summary>Chance is judged between the count and what was expected, since either alone would favour low or high counts.</summary>
    public LevelCount Measure(int state, Count count, double expected)
    {
        var size = Math.Sqrt((count.Value + 1) * (expected + 1));

        // The third term is for whole numbers, which cannot follow a small level closely.
        var variance = Learnt.Variance + (Chance / size) + (0.25 / (size * size));
        return new LevelCount(state, Math.Log(Level(count)), variance, count.StandardError / (1 + count.Value));
    }
}
