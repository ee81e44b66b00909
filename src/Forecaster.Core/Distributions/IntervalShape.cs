using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Distributions;

/// <summary>
/// How many scale units from the median the ends of the 80% and 95% intervals lie. Their ratio is the weight of the tails.
/// </summary>
internal readonly record struct IntervalShape(double To80, double To95)
{
    public static IntervalShape Gaussian { get; } = new(Normal.InvCDF(0, 1, 0.9), Normal.InvCDF(0, 1, 0.975));

    /// <summary>Finding the quantiles is slow, so keep the result.</summary>
    public static IntervalShape Student(double degreesOfFreedom) =>
        new(StudentT.InvCDF(0, 1, degreesOfFreedom, 0.9), StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975));

    /// <summary>The distribution of a count whose log(1 + count) has this shape.</summary>
    public Distribution OnLogScale(double location, double scale, double ceiling = Distribution.Largest)
    {
        var side = new HalfWidths(To80 * scale, To95 * scale);
        return new Distribution(Math.Exp(Math.Min(location, HalfWidths.Widest)) - 1, side, side) { Ceiling = ceiling };
    }
}
