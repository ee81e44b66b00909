using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Logistic;

/// <summary>
/// The state transition of the logistic filter: one year of x = (log N, r, log K). On the log scale the noise is proportional to the count,
/// so one filter suits a village and a country, and no interval reaches below zero.
/// </summary>
internal static class LogisticStep
{
    public const int Level = 0;
    public const int Rate = 1;
    public const int Capacity = 2;

    /// <summary>The next state f(x), and the Jacobian of f at x.</summary>
    public static (Vector<double> Next, Matrix<double> Jacobian) From(Vector<double> x, LogisticCurve curve)
    {
        var (growth, byCrowding, byRate) = LogGrowth(x[Rate], curve.Theta * (x[Level] - x[Capacity]), curve.Theta);
        var next = x.Clone();
        next[Level] += growth;
        var A = Matrix<double>.Build.DenseIdentity(3);
        A[Level, Level] += curve.Theta * byCrowding;
        A[Level, Rate] = byRate;
        A[Level, Capacity] = -curve.Theta * byCrowding;
        return (next, A);
    }

    /// <summary>log(N′/N), with its derivatives by log u and by r, where u = (N/K)^θ.</summary>
    private static (double Growth, double ByCrowding, double ByRate) LogGrowth(double r, double logU, int theta)
    {
        var u = Math.Exp(logU);
        if (u <= 1)
        {
            var factor = 1 + (r * (1 - u));
            return (Math.Log(factor), -r * u / factor, (1 - u) / factor);
        }

        // Above capacity a forward Euler step can overshoot K and go below zero, so the closed-form solution is used instead. A negative
        // rate would give runaway growth there, so only the rate's absolute value is used.
        var decay = Math.Exp(-theta * Math.Abs(r));
        var ratio = u + ((1 - u) * decay);
        return (-Math.Log(ratio) / theta, -u * (1 - decay) / ratio / theta, Math.Sign(r) * (1 - u) * decay / ratio);
    }
}
