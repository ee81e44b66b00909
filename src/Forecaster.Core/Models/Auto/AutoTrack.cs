namespace Forecaster.Core.Models.Auto;

/// <summary>One year's forecast on the scale log(1 + count).</summary>
internal readonly record struct LogPoint(double Median, double Deviation);

/// <summary>A count, and the bank's forecast for the following year. A run holds millions of these, so the fields are narrow.</summary>
internal readonly record struct TrackedYear(short Year, bool IsBreak, float Count, float NextMedian, float NextDeviation)
{
    // An outlier misses its forecast by more than both this many standard deviations and this factor. The constants are judgements.
    private const double OutlierDeviations = 6;
    private const double OutlierFactor = 4;

    // Where fewer cases than this are expected, a jump is chance or the way that a disease arrives, and is no outlier.
    private const double MinExpected = 20;

    /// <summary>
    /// Whether a later count is so far from this forecast that it is an error or a local outbreak, and no part of any trend.
    /// </summary>
    public bool IsOutlier(int year, double count) => Math.Exp(NextMedian) > MinExpected
        && Math.Abs(Math.Log(1 + count) - NextMedian) is var error
        && error > OutlierDeviations * NextDeviation * Math.Sqrt(year - Year) && error > Math.Log(OutlierFactor);
}

/// <summary>What pooling needs from a series under <c>auto</c>: its past one-step-ahead forecasts, and its own forecast.</summary>
/// <param name="Years">The latest counts that have no standard error, earliest first.</param>
/// <param name="Year">The year of the bank's state, which is the forecast's origin.</param>
/// <param name="Ahead">The forecast for the years after the origin.</param>
/// <param name="Ceiling">The cap on every quantile of the forecast.</param>
internal sealed record AutoTrack(TrackedYear[] Years, int Year, LogPoint[] Ahead, double Ceiling)
{
    /// <summary>How many years back a track goes. Earlier years would carry little weight.</summary>
    public const int MaxYears = 25;
}
