using Forecaster.Contracts;
using MathNet.Numerics.Distributions;

namespace Forecaster.Core.Models;

/// <summary>How many scale units from the median the ends of the 80% and 95% intervals lie.</summary>
internal readonly record struct IntervalShape(double To80, double To95)
{
    public static IntervalShape Gaussian { get; } = new(Normal.InvCDF(0, 1, 0.9), Normal.InvCDF(0, 1, 0.975));

    /// <summary>Finding the quantiles is slow, so keep the result.</summary>
    public static IntervalShape Student(double degreesOfFreedom) =>
        new(StudentT.InvCDF(0, 1, degreesOfFreedom, 0.9), StudentT.InvCDF(0, 1, degreesOfFreedom, 0.975));

    /// <summary>The forecast of a count whose log(1 + count) has this shape.</summary>
    public ForecastPoint OnLogScale(int year, double median, double scale, double ceiling = double.PositiveInfinity)
    {
        return IndicatorForecast.Point(year, At(-To95), At(-To80), At(0), At(To80), At(To95), ceiling);

        double At(double units) => Math.Exp(median + (units * scale)) - 1;
    }
}
