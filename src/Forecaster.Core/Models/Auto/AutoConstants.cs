using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>The constants of <c>auto</c>, on the scale log(1 + count).</summary>
internal sealed record AutoConstants(
    double LowDamping, double HighDamping, double Discount, double FirstYears, double Tails, double Clip,
    double FirstNoise, double NoiseBySize, double NoiseFloor, double FirstSlope, double FirstDrift, double DriftNoise,
    double LevelCounting, double CountCounting, double Forget, double Temper, double CountPrior, double SlopePrior, double HighPrior,
    double Spread, double Freedom, double Width, double WidthByHorizon)
{
    private static readonly AutoConstants People = new(
        0.77, 0.975, 0.73, 1.8, 1.14, 4.9, 0.0025, 0.16, 0.001, 0.0035, 0.0052, 0.003,
        0.125, 0.007, 0.92, 0.42, -3.5, 2.8, -1.1, 0.72, 3.5, 1.29, 0.07);

    private static readonly AutoConstants Cases = new(
        0.54, 0.81, 0.8, 1.5, 4.4, 2, 0.12, 0.13, 0.01, 0.028, 0.023, 0.001,
        0.024, 0.106, 0.94, 0.58, 1, 0.2, 0.5, 2.5, 4.4, 0.89, -0.14);

    public static AutoConstants Of(string indicator) => indicator == Indicators.Population ? People : Cases;
}
