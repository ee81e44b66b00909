namespace Forecaster.Core.Distributions;

/// <summary>
/// One side of a <see cref="Distribution"/>: the distances from the median to the ends of the 80% and 95% intervals, on the scale
/// log(1 + count).
/// </summary>
internal readonly record struct HalfWidths
{
    /// <summary>Far beyond any count. It keeps the arithmetic of a runaway forecast finite.</summary>
    public const double Widest = 200;

    // The heaviest tail that the curve through the two ends may have. It is about that of Student's t with 2.5 degrees of freedom.
    private const double MostCurvature = 0.25;

    public HalfWidths(double to80, double to95) =>
        (To80, To95) = (Math.Clamp(to80, 0, Widest), Math.Clamp(Math.Max(to95, to80), 0, Widest));

    public double To80 { get; }

    public double To95 { get; }

    /// <summary>
    /// The distance to the quantile that lies z ≥ 0 standard deviations out in a Gaussian. It is linear in z + c z³, which is the first
    /// term of the Cornish–Fisher expansion of Student's t, with c chosen so that one line passes through both ends where that is possible.
    /// </summary>
    public double At(double z)
    {
        var (z80, z95) = IntervalShape.Gaussian;
        var (excess, room) = ((To95 * z80) - (To80 * z95), (To80 * z95 * z95 * z95) - (To95 * z80 * z80 * z80));
        var curvature = excess <= 0 ? 0 : room <= 0 ? MostCurvature : Math.Min(excess / room, MostCurvature);
        return z <= z80
            ? To80 * Warped(z) / Warped(z80)
            : To80 + ((To95 - To80) * (Warped(z) - Warped(z80)) / (Warped(z95) - Warped(z80)));

        double Warped(double score) => score + (curvature * score * score * score);
    }

    public HalfWidths Times(double factor) => InSinglePrecision(factor * To80, factor * To95);

    /// <summary>With an independent error added.</summary>
    public HalfWidths InQuadrature(HalfWidths other) =>
        InSinglePrecision(Math.Sqrt((To80 * To80) + (other.To80 * other.To80)), Math.Sqrt((To95 * To95) + (other.To95 * other.To95)));

    /// <summary>The weighted geometric mean of the two.</summary>
    public HalfWidths Blend(HalfWidths other, double otherWeight) => new(
        Math.Pow(To80, 1 - otherWeight) * Math.Pow(
            other.To80, otherWeight), Math.Pow(To95, 1 - otherWeight) * Math.Pow(other.To95, otherWeight));

    // A family's forecasts come through here, and a million of them must fit in memory. See DistributionBytes.
    private static HalfWidths InSinglePrecision(double to80, double to95) => new((float)to80, (float)to95);
}
