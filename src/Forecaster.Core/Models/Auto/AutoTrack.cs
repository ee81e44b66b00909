namespace Forecaster.Core.Models.Auto;

/// <summary>One year's forecast on the scale log(1 + count).</summary>
internal readonly record struct LogPoint(double Median, double Deviation);

/// <summary>A count, and what the bank then expected of the year after it. A run holds millions, so they are small.</summary>
internal readonly record struct TrackedYear(short Year, bool IsBreak, float Count, float NextMedian, float NextDeviation)
{
    private const double StrayDeviations = 6;
    private const double StrayFactor = 4;

    // Among fewer cases a leap is chance, or the way that a disease arrives.
    private const double LeastExpected = 20;

    /// <summary>Whether a later count is so far out that it is a slip or a local outbreak, and no part of any trend.</summary>
    public bool FindsStray(int year, double count) => Math.Exp(NextMedian) > LeastExpected
        && Math.Abs(Math.Log(1 + count) - NextMedian) is var miss
        && miss > StrayDeviations * NextDeviation * Math.Sqrt(year - Year) && miss > Math.Log(StrayFactor);
}

/// <summary>What a series under <c>auto</c> brings to its family: how its bank has fared, and the bank's own forecast.</summary>
/// <param name="Years">The latest counts that have no standard error, earliest first.</param>
/// <param name="Year">That of the bank's state.</param>
/// <param name="Ahead">The years after it.</param>
/// <param name="Ceiling">What no quantile may pass.</param>
internal sealed record AutoTrack(TrackedYear[] Years, int Year, LogPoint[] Ahead, double Ceiling)
{
    /// <summary>How far back it goes. Earlier years would weigh little.</summary>
    public const int MostYears = 25;
}
