using Forecaster.Contracts;
using Forecaster.Core.Evaluation;

namespace Forecaster.Tuner;

/// <summary>
/// The scores that the search minimises, on the log scale. Coverage is soft: a count near an interval's end is partly inside,
/// so that a share which rests on a handful of misses still has a slope.
/// </summary>
internal sealed class Tally
{
    // The median's error counts beside the interval score, since most users read only the median.
    private const double ErrorShare = 0.3;

    // Missing 80% by ten points, or 95% by five, costs as much as this share of the interval score.
    private const double CoverageWeight = 0.007;

    // The share of an interval's width over which a count goes from inside to outside.
    private const double Blur = 0.2;

    private double error;
    private double interval;
    private double inside80;
    private double inside95;

    public int Forecasts { get; private set; }

    public double LogMae => 100 * error / Forecasts;

    public double LogWis => 100 * interval / Forecasts;

    public double Cover80 => 100 * inside80 / Forecasts;

    public double Cover95 => 100 * inside95 / Forecasts;

    /// <summary>The log of the scores, so that a gain of 1% is worth the same on every panel, and a cost for miscalibration.</summary>
    public double Loss => ((1 - ErrorShare) * Math.Log(interval / Forecasts)) + (ErrorShare * Math.Log(error / Forecasts))
        + (CoverageWeight * (Math.Pow((Cover80 - 80) / 10, 2) + Math.Pow((Cover95 - 95) / 5, 2)));

    public void Add(ForecastPoint forecast, double count)
    {
        var (logs, y) = (Quantiles.Of(forecast).OnLogScale(), Quantiles.Log(count));
        var halfOfOne = 0.5 / (1 + count);
        Forecasts++;
        error += Math.Abs(y - logs.Median);
        interval += logs.IntervalScore(y);
        inside80 += Inside(y, logs.Lower80 - halfOfOne, logs.Upper80 + halfOfOne);
        inside95 += Inside(y, logs.Lower95 - halfOfOne, logs.Upper95 + halfOfOne);
    }

    /// <summary>The scores, and in brackets their ratios to others'.</summary>
    public string Against(Tally other) => Forecasts == 0
        ? "not known"
        : $"logMae {LogMae:F2} ({LogMae / other.LogMae:F3}), logWis {LogWis:F2} ({LogWis / other.LogWis:F3})";

    private static double Inside(double y, double lower, double upper) =>
        Math.Clamp(0.5 + (Math.Min(y - lower, upper - y) / (Blur * (upper - lower))), 0, 1);
}
