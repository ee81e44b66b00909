using Forecaster.Contracts;

namespace Forecaster.Core.Tests;

internal static class Intervals
{
    public static long Width(this ForecastPoint point) => point.Upper95 - point.Lower95;

    /// <summary>The ends of the intervals and the median are in order, and none is below zero.</summary>
    public static void AssertOrdered(this ForecastPoint point)
    {
        long[] quantiles = [0, point.Lower95, point.Lower80, point.Value, point.Upper80, point.Upper95];
        Assert.Equal(quantiles.Order(), quantiles);
    }
}
