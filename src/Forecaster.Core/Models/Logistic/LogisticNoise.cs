using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Logistic;

/// <summary>What the logistic models assume before they have seen a series. All are on the log scale.</summary>
/// <param name="Deviation">Of a year's unexplained change, for a count of about 22,000 (e¹⁰).</param>
/// <param name="RateDeviation">Of the growth rate around zero.</param>
/// <param name="RateShare">The yearly variance of the rate, as a share of the level's.</param>
/// <param name="CountShare">The variance of a count's own error, as a share of the level's.</param>
/// <param name="Counting">Chance alone adds this over the count to the level's variance.</param>
internal sealed record LogisticNoise(double Deviation, double RateDeviation, double RateShare, double CountShare, double Counting)
{
    private static readonly LogisticNoise People = new(0.01, 0.01, 0.1, 0.01, 0.1);
    private static readonly LogisticNoise Cases = new(0.12, 0.03, 0.002, 0.3, 0.3);

    public static LogisticNoise Of(string indicator) => indicator == Indicators.Population ? People : Cases;

    /// <summary>Small places move more, for their size, than large ones.</summary>
    public double FirstVariance(double level) => Math.Pow(Deviation * Math.Exp(-0.1 * (level - 10)), 2);
}
