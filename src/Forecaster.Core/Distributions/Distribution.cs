using Forecaster.Contracts;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Distributions;

/// <summary>
/// The forecast distribution of one year's count. It is given by its quantile function: a median, and a scale and a tail for each side.
/// That describes a continuous quantity, and the count is that quantity kept between zero and the ceiling, and rounded.
/// So the chance of no case at all is the chance of being under ½.
/// </summary>
internal readonly record struct Distribution(double Median, HalfWidths Below, HalfWidths Above)
{
    /// <summary>Whole numbers up to here survive a JSON reader that has only doubles.</summary>
    public const double Largest = 1e15;

    // The log scale ends at a count of −1. Anything below zero is zero, so little is lost by stopping here.
    private const double Lowest = -0.9;

    /// <summary>No quantile lies above it. For cases it is the region's people.</summary>
    public double Ceiling { get; init => field = Math.Min(value, Largest); } = Largest;

    /// <summary>The median, within the possible counts.</summary>
    public double Centre => Math.Clamp(Median, 0, Ceiling);

    /// <summary>The standard deviation of log(1 + count) in a Gaussian with the same 80% interval.</summary>
    public double LogDeviation => (Below.To80 + Above.To80) / (2 * IntervalShape.Gaussian.To80);

    /// <summary>The standard deviation in counts, by the delta method.</summary>
    public double Deviation => (1 + Centre) * LogDeviation;

    public bool IsNumber => !double.IsNaN(Median + Below.To80 + Below.To95 + Above.To80 + Above.To95 + Ceiling);

    public static Distribution Exactly(double value) => new(value, default, default) { Ceiling = value };

    /// <summary>For a model that works out its five quantiles itself.</summary>
    public static Distribution FromQuantiles(
        double lower95, double lower80, double median, double upper80, double upper95, double ceiling = Largest)
    {
        median = Math.Clamp(median, Lowest, Largest);
        return new(median, new(-To(lower80), -To(lower95)), new(To(upper80), To(upper95))) { Ceiling = ceiling };

        double To(double quantile) => Math.Log((1 + Math.Max(quantile, Lowest)) / (1 + median));
    }

    /// <summary>For five whole numbers, such as those of a version that an earlier release stored.</summary>
    public static Distribution FromPoint(ForecastPoint point)
    {
        // A bound of zero may stand for anything lower, so there the lower side is taken to be as wide as the upper.
        var given = FromQuantiles(point.Lower95, point.Lower80, point.Value, point.Upper80, point.Upper95);
        var (below, above) = (given.Below, given.Above);
        return given with
        {
            Below = new(
                point.Lower80 == 0 ? Math.Max(below.To80, above.To80) : below.To80,
                point.Lower95 == 0 ? Math.Max(below.To95, above.To95) : below.To95),
        };
    }

    /// <summary>The unrounded quantile that lies z standard deviations from the median in a Gaussian.</summary>
    public double At(double z) => Unrounded(Distance(z));

    /// <summary>The least count that has at least this chance of not being exceeded.</summary>
    /// <param name="probability">Between 0 and 1.</param>
    public long Quantile(double probability) => Whole(Distance(Normal.InvCDF(0, 1, probability)));

    /// <summary>The chance that the count is no more than a limit.</summary>
    public double ProbabilityAtMost(double limit)
    {
        if (limit < 0 || Math.Floor(limit) >= Math.Round(Ceiling))
        {
            return limit < 0 ? 0 : 1;
        }

        // The quantile function rises, so bisection finds the normal score at which it passes the limit.
        var (wanted, low, high) = (Math.Log((1.5 + Math.Floor(limit)) / (1 + Median)), -10.0, 10.0);
        while (high - low > 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = Distance(middle) < wanted ? (middle, high) : (low, middle);
        }

        return Normal.CDF(0, 1, low);
    }

    /// <summary>The ends of the published intervals, which always take in the published value.</summary>
    public (long Lower80, long Upper80, long Lower95, long Upper95) Bounds(long value) => (
        Math.Min(Whole(-Below.To80), value),
        Math.Max(Whole(Above.To80), value),
        Math.Min(Whole(-Below.To95), value),
        Math.Max(Whole(Above.To95), value));

    public ForecastPoint ToPoint(int year, long value)
    {
        var (lower80, upper80, lower95, upper95) = Bounds(value);
        return new(year, value, lower80, upper80, lower95, upper95);
    }

    public ForecastPoint ToPoint(int year) => ToPoint(year, (long)Math.Round(Centre));

    /// <summary>However long a count has stood still, even at zero, one more is possible. So the 95% interval reaches that far.</summary>
    public Distribution WithRoomForOneMore()
    {
        // The quantity must pass ½ to be rounded up. The test spares the logarithm for all but small or very steady counts.
        var rise = (1.6 + Math.Round(Centre)) / (1 + Median);
        return Above.To95 >= rise - 1 ? this : this with { Above = new(Above.To80, Math.Max(Above.To95, Math.Log(rise))) };
    }

    /// <summary>Stretches the intervals, if need be, to take in a whole number that has been apportioned to it.</summary>
    public Distribution Including(long value)
    {
        // Anything within this of a whole number is rounded to it.
        const double Near = 0.49;
        var distance = Math.Abs(value - Median) <= Near ? 0 : Math.Log((1 + Math.Clamp(Median, value - Near, value + Near)) / (1 + Median));
        return this with
        {
            Below = -distance > Below.To80 ? new(-distance, Below.To95) : Below,
            Above = distance > Above.To80 ? new(distance, Above.To95) : Above,
        };
    }

    /// <summary>The same distribution about another value, with the same relative width.</summary>
    public Distribution Shifted(double from, double to) =>
        this with { Median = Median == from ? to : ((1 + Median) * (1 + to) / (1 + from)) - 1 };

    /// <summary>Keeps a share of its width. With none left it is the value itself.</summary>
    public Distribution Narrowed(double share, double value) => share == 0 ? Exactly(value) : this with
    {
        Median = value + (Math.Min(share, 1) * (Median - value)),
        Below = Below.Times(share),
        Above = Above.Times(share),
    };

    /// <summary>A part is never more than the whole, so none of its upper quantiles is either.</summary>
    public Distribution Within(Distribution whole)
    {
        // A quick way out for a small part: its upper end is at most e^To95 times its median, and e^x < 1 + 2x up to x = 1.
        var capped = this with { Ceiling = Math.Min(Ceiling, whole.Ceiling) };
        if (whole.Above.To95 == 0 || (Above.To95 < 1 && (1 + Median) * (1 + (2 * Above.To95)) < 1 + whole.Median))
        {
            return capped;
        }

        var gap = Math.Log((1 + whole.Median) / (1 + Median));
        return capped with { Above = new(Math.Min(Above.To80, gap + whole.Above.To80), Math.Min(Above.To95, gap + whole.Above.To95)) };
    }

    private double Distance(double z) => z < 0 ? -Below.At(-z) : Above.At(z);

    private double Unrounded(double distance) => Math.Clamp(((1 + Median) * Math.Exp(distance)) - 1, 0, Ceiling);

    private long Whole(double distance) => (long)Math.Round(Unrounded(distance));
}
