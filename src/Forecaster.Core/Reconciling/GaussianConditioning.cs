using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// Conditions a forecast's years on assumed values (Waggoner and Zha, 1999). Its errors on the log scale are taken to be an ARIMA(1,1,0)
/// process. With K their covariance among the assumed years, and k a year's covariance with those, that year shifts by k K⁻¹ gaps,
/// and the share of its variance that is left is 1 − k K⁻¹ kᵀ / K(t, t).
/// </summary>
internal sealed class GaussianConditioning
{
    // The correlation of one year's step with the next. It rounds the corners at the origin and at each assumed year. A judgement.
    private const double StepAutocorrelation = 0.3;

    private readonly IndicatorForecast forecast;
    private readonly int[] steps;
    private readonly Matrix<double> inverse;
    private readonly Vector<double> weights;

    /// <summary>The variance that is each year's own, such as Poisson noise. No other year's value says anything of it.</summary>
    private readonly double nugget;

    /// <param name="assumed">For different years of the forecast. There is at least one.</param>
    public GaussianConditioning(IReadOnlyList<Assumed> assumed, IndicatorForecast forecast)
    {
        (this.forecast, steps) = (forecast, [.. assumed.Select(one => one.Year - forecast.FirstYear + 1)]);
        inverse = Matrix<double>.Build.Dense(steps.Length, steps.Length, (i, j) => Covariance(steps[i], steps[j])).Inverse();
        weights = inverse
            * Vector<double>.Build.Dense(steps.Length, i => Math.Log((1 + assumed[i].Value) / (1 + forecast[assumed[i].Year].Value)));

        // It is what the variances of the first two years leave at a horizon of zero.
        var (first, second) = (Variance(forecast.FirstYear), Variance(Math.Min(forecast.FirstYear + 1, forecast.LastYear)));
        nugget = Math.Clamp((2 * first) - second, 0, first);
    }

    /// <returns>The value, and the share of its intervals' width that is left.</returns>
    public (double Value, double IntervalScale) At(int year)
    {
        var step = year - forecast.FirstYear + 1;
        var k = Vector<double>.Build.Dense(steps.Length, i => Covariance(step, steps[i]));
        var value = ((1 + forecast[year].Value) * Math.Exp(k * weights)) - 1;
        var (explained, own) =
            (Math.Min(k * inverse * k / Covariance(step, step), 1), Variance(year) > nugget ? nugget / Variance(year) : 1);
        return (Math.Clamp(value, 0, forecast[year].Distribution.Ceiling), Math.Sqrt(1 - (explained * (1 - own))));
    }

    // Σ Σ φ^|i − j| over i ≤ s and j ≤ t.
    private static double Covariance(int s, int t)
    {
        const double Phi = StepAutocorrelation;
        var ends = 1 - Math.Pow(Phi, s) - Math.Pow(Phi, t) + Math.Pow(Phi, Math.Abs(s - t));
        return (Math.Min(s, t) * (1 + Phi) / (1 - Phi)) - (Phi * ends / ((1 - Phi) * (1 - Phi)));
    }

    private double Variance(int year) => Math.Pow(forecast[year].Distribution.LogDeviation, 2);
}
