using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// Every constant of <c>auto</c>. Deviations are on the scale log(1 + count), where 0.01 is about 1%.
/// The properties are found by tests/Forecaster.Tuner, once for people and once for cases. The rest serve both, and are fixed.
/// docs/accuracy.md has the method. A change here changes stored states, so raise the version in <see cref="AutoModel.Kind"/>.
/// </summary>
internal sealed record AutoConstants
{
    /// <summary>The share of a passing slope that is left a year later.</summary>
    public const double SlopeDamping = 0.72;

    /// <summary>The share of the drift, and of a lasting slope, that is left a year later.</summary>
    public const double DriftDamping = 0.982;

    /// <summary>The deviation of a year's noise is never believed to be less, however smooth the series.</summary>
    public const double NoiseFloor = 0.0016;

    /// <summary>The share of a member's log weight that is kept from one count to the next.</summary>
    public const double WeightMemory = 0.88;

    /// <summary>How much one year's error moves a log weight.</summary>
    public const double Temper = 0.28;

    /// <summary>The change that is forecast is unsure by at least this share of itself, however steady it has been.</summary>
    public const double ChangeDoubt = 0.13;

    /// <summary>The count, e¹⁰, at which a series is neither small nor large.</summary>
    public const double MiddleCount = 22_026;

    /// <summary>How many years of evidence the first noise is worth.</summary>
    public const double FirstYears = 2;

    /// <summary>Members without a slope start with this many times the first noise, so that a wild series is soon recognised.</summary>
    public const double WildStart = 4;

    /// <summary>The first deviation of the slope, over that of the drift.</summary>
    public const double FirstSlope = 0.5;

    /// <summary>Growth levels off towards this rise in the logarithm, about twentyfold, however far the horizon.</summary>
    public const double MostRise = 3;

    public static AutoConstants People { get; } = new()
    {
        FirstNoise = 0.00728,
        FirstDrift = 0.0127,
        DriftNoise = 0.00427,
        Counting = 0.307,
        NoiseMemory = 0.482,
        Tails = 2.8,
        Clip = 3.63,
        Tolerance = 0.0642,
        CountPrior = -5.41,
        SlopePrior = 0.212,
        SlopePriorByNoise = -0.786,
        SlopePriorBySize = 0.611,
        LastingPrior = -1,
        LastingPriorByNoise = -2.27,
        Width80 = 1.32,
        Width95 = 2.39,
    };

    public static AutoConstants Cases { get; } = new()
    {
        FirstNoise = 0.0725,
        FirstDrift = 0.0181,
        DriftNoise = 0.000462,
        Counting = 0.0101,
        NoiseMemory = 0.759,
        Tails = 4.32,
        Clip = 2.88,
        Tolerance = 0.423,
        CountPrior = 0.59,
        SlopePrior = -1.81,
        SlopePriorByNoise = -0.894,
        SlopePriorBySize = 0.172,
        LastingPrior = -0.312,
        LastingPriorByNoise = -1.08,
        Width80 = 1.46,
        Width95 = 2.64,
    };

    /// <summary>For a family's index of cases. Chance has averaged out, so a steady change carries on, and an epidemic ebbs.</summary>
    public static AutoConstants Index { get; } =
        Cases with { FirstNoise = 0.04, FirstDrift = 0.12, DriftNoise = 0.003, CountPrior = -1.5, SlopePrior = 0, Sag = 0.75 };

    /// <summary>
    /// A count that keeps its mean while its logarithm spreads has a median that sinks by half the variance. This is the share taken,
    /// and it is not tuned. The panels of diseases in retreat would take more, at the cost of those that are not.
    /// </summary>
    public double Sag { get; init; } = 0.25;

    /// <summary>The deviation of a year's noise before any is seen, at <see cref="MiddleCount"/>.</summary>
    public double FirstNoise { get; init; }

    /// <summary>The deviation of the drift around zero before any is seen.</summary>
    public double FirstDrift { get; init; }

    /// <summary>The yearly variance of the drift, as a share of a member's noise.</summary>
    public double DriftNoise { get; init; }

    /// <summary>Chance alone keeps the noise's variance above this over 1 + count.</summary>
    public double Counting { get; init; }

    /// <summary>The share of the evidence on the noise that is kept from one count to the next.</summary>
    public double NoiseMemory { get; init; }

    /// <summary>The degrees of freedom of the Student's t by which the noise is learnt. With fewer, one wild year says less.</summary>
    public double Tails { get; init; }

    /// <summary>An innovation past this many deviations is a jump or a stray count, and not a trend.</summary>
    public double Clip { get; init; }

    /// <summary>Squared errors under this share of their expected size count as about equally good.</summary>
    public double Tolerance { get; init; }

    /// <summary>The log prior of a member, per share of its noise that is in the count.</summary>
    public double CountPrior { get; init; }

    /// <summary>The log prior of a member, per square root of the share of its noise that is in the slope.</summary>
    public double SlopePrior { get; init; }

    /// <summary>How <see cref="SlopePrior"/> changes with the log of the series' noise: in a wild series, a run is mostly chance.</summary>
    public double SlopePriorByNoise { get; init; }

    /// <summary>How it changes with the log of the count: a country's growth carries on more than a hamlet's.</summary>
    public double SlopePriorBySize { get; init; }

    /// <summary>The log prior of a member whose slope lasts.</summary>
    public double LastingPrior { get; init; }

    /// <summary>How <see cref="LastingPrior"/> changes with the log of the series' noise.</summary>
    public double LastingPriorByNoise { get; init; }

    /// <summary>How many of the bank's deviations the ends of the 80% interval lie from the median.</summary>
    public double Width80 { get; init; }

    /// <summary>The same for the 95% interval.</summary>
    public double Width95 { get; init; }

    public static AutoConstants Of(string indicator) => indicator == Indicators.Population ? People : Cases;
}
