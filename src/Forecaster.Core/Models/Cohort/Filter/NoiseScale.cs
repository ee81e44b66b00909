namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// An adaptive multiplier of an assumed variance, by innovation-based covariance matching (Mehra, 1972): it is scaled up or down until the
/// normalised innovation squared averages 1. The window and the limits are judgements.
/// </summary>
/// <param name="Weight">The number of counts that the estimate rests on. The prior counts as two.</param>
internal readonly record struct NoiseScale(double Value, double Weight)
{
    private const int WindowCounts = 8;
    private const double Min = 0.05;
    private const double Max = 400;

    public static NoiseScale Assumed => new(1, 2);

    /// <param name="normalizedSquare">The squared innovation over its variance, which is 1 on average where the scale is right.</param>
    public NoiseScale After(double normalizedSquare)
    {
        var weight = Math.Min(Weight + 1, WindowCounts);
        return new(Math.Clamp(Value * (1 + ((normalizedSquare - 1) / weight)), Min, Max), weight);
    }
}
