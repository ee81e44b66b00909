using Forecaster.Contracts;

namespace Forecaster.Core.Evaluation;

/// <summary>A forecast's median and the ends of its intervals, on the scale where it is scored.</summary>
internal readonly record struct Quantiles(double Lower95, double Lower80, double Median, double Upper80, double Upper95)
{
    public static Quantiles Of(ForecastPoint point) => new(point.Lower95, point.Lower80, point.Value, point.Upper80, point.Upper95);

    public static double Log(double count) => Math.Log(1 + count);

    public Quantiles OnLogScale() => new(Log(Lower95), Log(Lower80), Log(Median), Log(Upper80), Log(Upper95));

    /// <summary>(|y − median|/2 + Σ (α/2 · width + how far y lies outside)) / 2.5, over the intervals of α = 0.2 and 0.05.</summary>
    public double IntervalScore(double y) =>
        ((Math.Abs(y - Median) / 2) + Penalty(y, 0.2, Lower80, Upper80) + Penalty(y, 0.05, Lower95, Upper95)) / 2.5;

    private static double Penalty(double y, double alpha, double lower, double upper) =>
        (alpha / 2 * (upper - lower)) + Math.Max(lower - y, 0) + Math.Max(y - upper, 0);
}
