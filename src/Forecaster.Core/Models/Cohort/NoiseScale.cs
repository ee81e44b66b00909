namespace Forecaster.Core.Models.Cohort;

/// <summary>A multiple of an assumed variance, learnt as a running mean of squared innovations.</summary>
/// <param name="Weight">How many counts it rests on, with the assumption counted as two.</param>
internal readonly record struct NoiseScale(double Value, double Weight)
{
    private const int Memory = 8;
    private const double Least = 0.05;
    private const double Most = 400;

    public static NoiseScale Assumed => new(1, 2);

    /// <param name="surprise">The squared innovation over its variance, which is 1 on average where the scale is right.</param>
    public NoiseScale After(double surprise)
    {
        var weight = Math.Min(Weight + 1, Memory);
        return new(Math.Clamp(Value * (1 + ((surprise - 1) / weight)), Least, Most), weight);
    }
}
