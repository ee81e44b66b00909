using Forecaster.Core.Counts;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Conditions a forecast on assumed values (Waggoner and Zha, 1999). Its errors on the log scale are taken to be an ARIMA(1,1,0) process.
/// With K their covariance among the assumed years, and k a year's covariance with those, that year shifts by k K⁻¹ gaps,
/// and the share of its variance that is left is 1 − k K⁻¹ kᵀ / K(t, t).
/// </summary>
internal sealed class GaussianConditioning
{
    // The correlation of one year's step with the next. It rounds the corners at the origin and at each assumed year. A judgement.
    private const double StepAutocorrelation = 0.3;

    private readonly int[] steps;
    private readonly Matrix<double> inverse;
    private readonly Vector<double> weights;
    private readonly long[] values;

    /// <param name="assumed">For different years after the origin. There is at least one.</param>
    /// <param name="values">The forecast, from the year after the origin.</param>
    /// <param name="growth">Yearly and on the log scale. It carries the forecast on to a year that is assumed beyond it.</param>
    public GaussianConditioning(IReadOnlyList<Assumed> assumed, int origin, long[] values, double growth)
    {
        (this.values, steps) = ([.. values], [.. assumed.Select(one => one.Year - origin)]);
        inverse = Matrix<double>.Build.Dense(steps.Length, steps.Length, (i, j) => Covariance(steps[i], steps[j])).Inverse();
        weights = inverse * Vector<double>.Build.Dense(steps.Length, i => Math.Log(1 + assumed[i].Value)
            - Math.Log(1.0 + values[Math.Min(steps[i], values.Length) - 1]) - (growth * Math.Max(steps[i] - values.Length, 0)));
    }

    /// <param name="place">0 for the year after the origin.</param>
    /// <returns>The value, and what is left of the distance to the ends of its intervals.</returns>
    public (long Value, double WidthLeft) At(int place)
    {
        var k = Vector<double>.Build.Dense(steps.Length, i => Covariance(place + 1, steps[i]));
        var value = Math.Clamp(((1.0 + values[place]) * Math.Exp(k * weights)) - 1, 0, 1000 * Limits.Value);
        return ((long)Math.Round(value), Math.Sqrt(Math.Max(1 - (k * inverse * k / Covariance(place + 1, place + 1)), 0)));
    }

    // Σ Σ φ^|i − j| over i ≤ s and j ≤ t.
    private static double Covariance(int s, int t)
    {
        const double Phi = StepAutocorrelation;
        var ends = 1 - Math.Pow(Phi, s) - Math.Pow(Phi, t) + Math.Pow(Phi, Math.Abs(s - t));
        return (Math.Min(s, t) * (1 + Phi) / (1 - Phi)) - (Phi * ends / ((1 - Phi) * (1 - Phi)));
    }
}
