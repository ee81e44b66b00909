namespace Forecaster.Core.Demography;

/// <summary>A root, and the steps that a method took to reach it.</summary>
internal readonly record struct FoundRate(double Rate, int Steps);

/// <summary>
/// Lotka's intrinsic rate of natural increase: the one real root of the Euler–Lotka equation ψ(r) = 1. The methods are those of a
/// Universitas Diponegoro thesis that follows Keyfitz (1968). The iterative ones all start from ln R₀ / μ.
/// </summary>
internal static class IntrinsicRate
{
    private const double Tolerance = 1e-13;
    private const int MaxSteps = 1000;

    // The iteration converges quickly because this is near the mean age of childbearing in any population.
    private const double PivotAge = 27.5;

    /// <summary>ln R₀ / μ, which takes all births to be at the mean age.</summary>
    public static double FirstApproximation(NetMaternity phi) => Math.Log(phi.NetReproductionRate) / phi.MeanAge;

    /// <summary>(μ − √(μ² − 2σ² ln R₀)) / σ², which takes φ to be a normal curve. Null where the root is not real.</summary>
    public static double? QuadraticApproximation(NetMaternity phi)
    {
        var logR0 = Math.Log(phi.NetReproductionRate);
        var discriminant = (phi.MeanAge * phi.MeanAge) - (2 * phi.Variance * logR0);

        // The numerator and the denominator are multiplied by μ + √(μ² − 2σ² ln R₀), so that the formula also holds at σ² = 0.
        return discriminant < 0 ? null : 2 * logR0 / (phi.MeanAge + Math.Sqrt(discriminant));
    }

    /// <summary>Coale's halving: step up where ψ is over 1 and down where it is under, by half as far each time.</summary>
    public static FoundRate Coale(NetMaternity phi)
    {
        var r = FirstApproximation(phi);

        // The halving steps add up to the first distance, so it is doubled until it brackets the root. The root is never below ln R₀ / μ.
        var distance = Math.Max(Math.Abs(r), Tolerance);
        while (phi.Psi(r + distance) > 1)
        {
            distance *= 2;
        }

        var steps = 0;
        for (; distance > Tolerance; steps++)
        {
            distance /= 2;
            r += phi.Psi(r) > 1 ? distance : -distance;
        }

        return new FoundRate(r, steps);
    }

    /// <summary>Newton–Raphson: r ← r − (ψ(r) − 1) / ψ′(r). Since ψ is decreasing and convex, it always converges from below.</summary>
    public static FoundRate NewtonRaphson(NetMaternity phi) =>
        Iterate(phi, r => r + ((phi.Psi(r) - 1) / phi.Moment(1, r))) ?? throw new ArithmeticException("The intrinsic rate was not found.");

    /// <summary>
    /// The fixed-point iteration r ← ln(e^(27.5 r) ψ(r)) / 27.5. Null if it does not converge, which takes a mean age of childbearing near
    /// 55.
    /// </summary>
    public static FoundRate? Iteration(NetMaternity phi) => Iterate(phi, r => r + (Math.Log(phi.Psi(r)) / PivotAge));

    private static FoundRate? Iterate(NetMaternity phi, Func<double, double> next)
    {
        var r = FirstApproximation(phi);
        for (var steps = 1; steps <= MaxSteps; steps++)
        {
            (var before, r) = (r, next(r));
            if (Math.Abs(r - before) <= Tolerance)
            {
                return new FoundRate(r, steps);
            }
        }

        return null;
    }
}
