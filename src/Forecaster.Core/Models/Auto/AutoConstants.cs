using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// Every constant of <c>auto</c>. Standard deviations are on the scale log(1 + count), where 0.01 is about 1%. The values in
/// <see cref="People"/> and <see cref="Cases"/> come from tests/Forecaster.Tuner, which docs/accuracy.md describes. Its option --far
/// chooses <see cref="LastingPriorByGap"/> and <see cref="FarNarrowing"/>. The other constants serve both, and are judgements. A change
/// here changes stored states, so raise the version in <see cref="AutoModel.Kind"/>.
/// </summary>
internal sealed record AutoConstants
{
    /// <summary>The damping factor φ of a transient slope: the share of it that is left a year later.</summary>
    public const double SlopeDamping = 0.72;

    /// <summary>The damping factor ρ of the drift, and of a persistent slope.</summary>
    public const double DriftDamping = 0.982;

    /// <summary>The floor on the standard deviation of a year's noise, however smooth the series.</summary>
    public const double NoiseFloor = 0.0016;

    /// <summary>The forgetting factor of the members' log weights: the share that is kept from one count to the next.</summary>
    public const double WeightForgetting = 0.88;

    /// <summary>The tempering of the weights: the multiple of the log of a year's squared error that a log weight loses.</summary>
    public const double WeightTempering = 0.28;

    /// <summary>This share of the forecast change is added to the forecast's error, in quadrature, however steady the series.</summary>
    public const double RelativeChangeError = 0.13;

    /// <summary>The count, e¹⁰, at which a series is neither small nor large.</summary>
    public const double MiddleCount = 22_026;

    /// <summary>The weight, in years, of the prior for the noise variance.</summary>
    public const double NoisePriorYears = 2;

    /// <summary>
    /// Members with no slope noise start with this multiple of the initial noise, so that a volatile series is soon recognised.
    /// </summary>
    public const double VolatileStartFactor = 4;

    /// <summary>The prior standard deviation of the slope, as a multiple of that of the drift.</summary>
    public const double SlopeDeviationRatio = 0.5;

    /// <summary>The forecast rise in the logarithm saturates at this value, about twentyfold, however far the horizon.</summary>
    public const double MaxLogRise = 3;

    /// <summary>Up to this horizon the filters' own variances hold.</summary>
    public const int NearYears = 10;

    /// <summary>A region of this many people is halfway between a district and a country.</summary>
    private const double LargestDistrict = 3e6;

    /// <summary>A place of this many people is halfway between a hamlet, which may well empty or double, and a district.</summary>
    private const double SmallestDistrict = 1000;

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
        LastingPriorByGap = 0.5,
        FarNarrowing = 0.45,
        Width80 = 1.32,
        Width95 = 2.39,
    };

    public static AutoConstants Cases { get; } = new()
    {
        FirstNoise = 0.05,
        FirstDrift = 0.07,
        DriftNoise = 0.000462,
        Counting = 0.0101,
        NoiseMemory = 0.759,
        Tails = 4.32,
        Clip = 2.88,
        Tolerance = 0.423,
        CountPrior = 0.59,
        SlopePrior = 0,
        SlopePriorByNoise = -0.894,
        SlopePriorBySize = 0.172,
        LastingPrior = -0.312,
        LastingPriorByNoise = -1.08,
        Width80 = 1.46,
        Width95 = 2.64,
    };

    /// <summary>
    /// A log-normal count that keeps its mean has a median that falls by half the variance of its logarithm. The forecast's log median is
    /// lowered by this multiple of σ² / (1 + σ). It is a judgement: panels of diseases in retreat would favour more, at the cost of the
    /// others.
    /// </summary>
    public double MedianCorrection { get; init; } = 0.25;

    /// <summary>The prior standard deviation of a year's noise, for a count of <see cref="MiddleCount"/>.</summary>
    public double FirstNoise { get; init; }

    /// <summary>The prior standard deviation of the drift, whose prior mean is zero.</summary>
    public double FirstDrift { get; init; }

    /// <summary>The yearly variance of the drift, as a share of a member's noise.</summary>
    public double DriftNoise { get; init; }

    /// <summary>This, divided by 1 + count, is added to the floor on the noise variance, for Poisson variation.</summary>
    public double Counting { get; init; }

    /// <summary>The forgetting factor of the noise estimate: the share of its weight that is kept from one count to the next.</summary>
    public double NoiseMemory { get; init; }

    /// <summary>The degrees of freedom of the Student's t that the noise estimate assumes. With fewer, an outlier moves it less.</summary>
    public double Tails { get; init; }

    /// <summary>An innovation beyond this many standard deviations is treated as a level shift or an outlier, and not as a trend.</summary>
    public double Clip { get; init; }

    /// <summary>
    /// This share of the innovation's variance is added to a squared error before it is scored, so that much smaller errors all score about
    /// the same.
    /// </summary>
    public double Tolerance { get; init; }

    /// <summary>The log prior of a member, per share of its noise that is in the count.</summary>
    public double CountPrior { get; init; }

    /// <summary>The log prior of a member, per square root of the share of its noise that is in the slope.</summary>
    public double SlopePrior { get; init; }

    /// <summary>
    /// How <see cref="SlopePrior"/> changes with the log of the series' noise. In a volatile series, a run is mostly chance.
    /// </summary>
    public double SlopePriorByNoise { get; init; }

    /// <summary>How <see cref="SlopePrior"/> changes with the log of the count. A country's growth persists more than a hamlet's.</summary>
    public double SlopePriorBySize { get; init; }

    /// <summary>The log prior of a member whose slope is persistent.</summary>
    public double LastingPrior { get; init; }

    /// <summary>How <see cref="LastingPrior"/> changes with the log of the series' noise.</summary>
    public double LastingPriorByNoise { get; init; }

    /// <summary>
    /// How <see cref="LastingPrior"/> changes with the log of the count times the log of the years between counts. Across a gap a smooth
    /// trend looks like noise, and few counts cannot tell the members apart, so a large region's size has to say that its growth lasts.
    /// </summary>
    public double LastingPriorByGap { get; init; }

    /// <summary>The exponent in <see cref="NarrowingAt"/>.</summary>
    public double FarNarrowing { get; init; }

    /// <summary>The half-width of the 80% interval, in standard deviations of the combined forecast.</summary>
    public double Width80 { get; init; }

    /// <summary>The half-width of the 95% interval, in standard deviations of the combined forecast.</summary>
    public double Width95 { get; init; }

    public static AutoConstants Of(string indicator) => indicator == Indicators.Population ? People : Cases;

    /// <summary>
    /// Near 1 for a district and near 0 for a country. People move between districts toward room and work, so in the long run a district's
    /// growth returns to its neighbours'. Nothing draws a country's back.
    /// </summary>
    public static double DistrictLikeness(double people) => 1 / (1 + Math.Pow(people / LargestDistrict, 4));

    /// <summary>What multiplies a standard deviation so many years ahead, for growth that returns: (years / 10)^−exponent.</summary>
    public double NarrowingAt(int years, double people)
    {
        var likeness = DistrictLikeness(people) / (1 + Math.Pow(SmallestDistrict / (1 + people), 2));
        return years <= NearYears ? 1 : Math.Pow((double)years / NearYears, -FarNarrowing * likeness);
    }
}
