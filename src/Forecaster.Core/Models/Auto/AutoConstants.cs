using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// Every constant of <c>auto</c>. Deviations are on the scale log(1 + count), where 0.01 is about 1%.
/// The properties are found by tests/Forecaster.Tuner, once for people and once for cases, and the rest are set by hand.
/// docs/accuracy.md has the method. A change here changes stored states, so raise the version in <see cref="AutoModel.Kind"/>.
/// </summary>
internal sealed record AutoConstants
{
    /// <summary>How many years of evidence the first noise is worth.</summary>
    public const double FirstYears = 2;

    /// <summary>Members without a slope start with this many times the first noise, so that a wild series is soon recognised.</summary>
    public const double WildStart = 4;

    /// <summary>The first deviation of the slope, over that of the drift.</summary>
    public const double FirstSlope = 0.5;

    /// <summary>
    /// A count that keeps its mean while its logarithm spreads has a median that sinks by half the variance.
    /// This is the share taken. The panels of diseases in retreat would take more, at the cost of those that are not.
    /// </summary>
    public const double Sag = 0.15;

    /// <summary>Growth levels off towards this rise in the logarithm, about twentyfold, however far the horizon.</summary>
    public const double MostRise = 3;

    public static AutoConstants People { get; } = new()
    {
        SlopeDamping = 0.775,
        DriftDamping = 0.989,
        FirstNoise = 0.00845,
        FirstDrift = 0.00667,
        DriftNoise = 0.00232,
        NoiseFloor = 0.00189,
        Counting = 0.283,
        NoiseMemory = 0.505,
        Tails = 2.27,
        Clip = 4.25,
        WeightMemory = 0.81,
        Temper = 0.337,
        Tolerance = 0.0423,
        CountPrior = -4.76,
        SlopePrior = 2.49,
        SlopePriorByNoise = -1.32,
        LastingPrior = -0.819,
        Width80 = 1.45,
        Width95 = 2.82,
        WidthByHorizon = 0.00734,
    };

    public static AutoConstants Cases { get; } = new()
    {
        SlopeDamping = 0.806,
        DriftDamping = 0.969,
        FirstNoise = 0.0779,
        FirstDrift = 0.0366,
        DriftNoise = 0.00331,
        NoiseFloor = 0.00256,
        Counting = 0.00697,
        NoiseMemory = 0.66,
        Tails = 6.91,
        Clip = 1.59,
        WeightMemory = 0.824,
        Temper = 0.396,
        Tolerance = 0.614,
        CountPrior = 0.488,
        SlopePrior = -1.38,
        SlopePriorByNoise = -1.79,
        LastingPrior = -1.09,
        Width80 = 1.38,
        Width95 = 2.68,
        WidthByHorizon = -0.0899,
    };

    /// <summary>The share of a passing slope that is left a year later.</summary>
    public double SlopeDamping { get; init; }

    /// <summary>The share of the drift, and of a lasting slope, that is left a year later.</summary>
    public double DriftDamping { get; init; }

    /// <summary>The deviation of a year's noise before any is seen, for a count of about 22,000 (e¹⁰).</summary>
    public double FirstNoise { get; init; }

    /// <summary>The deviation of the drift around zero before any is seen.</summary>
    public double FirstDrift { get; init; }

    /// <summary>The yearly variance of the drift, as a share of a member's noise.</summary>
    public double DriftNoise { get; init; }

    /// <summary>The deviation of a year's noise is never believed to be less, however smooth the series.</summary>
    public double NoiseFloor { get; init; }

    /// <summary>Chance alone adds this over 1 + count to the level's yearly variance.</summary>
    public double Counting { get; init; }

    /// <summary>The share of the evidence on the noise that is kept from one count to the next.</summary>
    public double NoiseMemory { get; init; }

    /// <summary>The degrees of freedom of the Student's t by which the noise is learnt. With fewer, one wild year says less.</summary>
    public double Tails { get; init; }

    /// <summary>An innovation past this many deviations is a jump or a stray count, and not a trend.</summary>
    public double Clip { get; init; }

    /// <summary>The share of a member's log weight that is kept from one count to the next.</summary>
    public double WeightMemory { get; init; }

    /// <summary>How much one year's error moves a log weight.</summary>
    public double Temper { get; init; }

    /// <summary>Squared errors under this share of their expected size count as about equally good.</summary>
    public double Tolerance { get; init; }

    /// <summary>The log prior of a member, per share of its noise that is in the count.</summary>
    public double CountPrior { get; init; }

    /// <summary>The log prior of a member, per square root of the share of its noise that is in the slope.</summary>
    public double SlopePrior { get; init; }

    /// <summary>How <see cref="SlopePrior"/> changes with the log of the series' noise: in a wild series, a run is mostly chance.</summary>
    public double SlopePriorByNoise { get; init; }

    /// <summary>The log prior of a member whose slope lasts.</summary>
    public double LastingPrior { get; init; }

    /// <summary>How many of the bank's deviations the ends of the 80% interval lie from the median, one year ahead.</summary>
    public double Width80 { get; init; }

    /// <summary>The same for the 95% interval.</summary>
    public double Width95 { get; init; }

    /// <summary>Both widths are multiplied by the horizon to this power.</summary>
    public double WidthByHorizon { get; init; }

    public static AutoConstants Of(string indicator) => indicator == Indicators.Population ? People : Cases;
}
