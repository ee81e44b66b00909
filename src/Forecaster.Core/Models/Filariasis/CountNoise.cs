using System.Collections.Immutable;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The measurement noise of the counts of one compartment, on the log scale. It has a proportional part, which is estimated from the
/// innovations, and a Poisson part. A survey has the full Poisson variance. A register counts the same people each year and has less, which
/// shows as a smooth series.
/// </summary>
/// <param name="PriorDeviation">The standard deviation of the proportional part before there are any counts.</param>
internal readonly record struct CountNoise(double PriorDeviation, AdaptiveNoise Learnt)
{
    /// <summary>A count of zero is replaced by this, so that it has a logarithm. The value is a judgement.</summary>
    public const double ZeroSubstitute = 0.25;

    /// <summary>How many <see cref="Values"/> there are.</summary>
    public const int Size = 5;

    // The noise variance is a running mean over about this many years.
    private const double WindowYears = 10;

    public static CountNoise OfCarriers { get; } = new(0.1, default);

    public static CountNoise OfChronic { get; } = new(0.025, default);

    public JumpVariance Jumps { get; init; } = JumpVariance.Prior;

    public bool IsCounted => Learnt.Started;

    /// <summary>The variance of the Poisson part as a multiple of the count: 1 for a survey, and less for a smooth register.</summary>
    public double Dispersion => IsCounted ? Math.Min(Learnt.Variance / (PriorDeviation * PriorDeviation), 1) : 1;

    /// <summary>The numbers that are stored in the model's state, in the order that <see cref="With"/> reads them.</summary>
    public ImmutableArray<double> Values => [Learnt.Variance, Learnt.Weight, Jumps.Variance, Jumps.Years, Jumps.UnobservedYears];

    public CountNoise With(ImmutableArray<double> values) =>
        this with { Learnt = new(values[0], values[1]), Jumps = new(values[2], values[3], values[4]) };

    public static double Level(Count count) => Math.Max(count.Value, ZeroSubstitute);

    /// <summary>Starts the noise estimate from its prior, unless it has already started.</summary>
    public CountNoise Counted() => IsCounted ? this : this with { Learnt = AdaptiveNoise.Prior(PriorDeviation) };

    public CountNoise NextYear() => IsCounted ? this with { Jumps = Jumps.Later(1) } : this;

    public CountNoise After(double normalizedSquare, double excess, double reliability) =>
        this with
        {
            Learnt = Learnt.After(normalizedSquare, WindowYears, PriorDeviation / 3),
            Jumps = Jumps.After(excess, reliability, WindowYears),
        };

    /// <summary>
    /// Turns a count into a measurement of a state. The Poisson variance is evaluated at the geometric mean of the count and its
    /// prediction, because either alone would give too much weight to low or to high counts.
    /// </summary>
    public LevelMeasurement Measure(int state, Count count, double expected)
    {
        var size = Math.Sqrt((count.Value + 1) * (expected + 1));

        // The third term allows for rounding: whole numbers cannot follow a small level closely.
        var variance = Learnt.Variance + (Dispersion / size) + (0.25 / (size * size));
        return new LevelMeasurement(state, Math.Log(Level(count)), variance, count.StandardError / (1 + count.Value));
    }
}
