using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>Operations on an estimate that the nonlinear models need beside the Kalman filter's prediction and correction.</summary>
internal static class EstimateExtensions
{
    /// <summary>The mean as dual numbers, to pass to a function whose Jacobian is wanted.</summary>
    public static Dual[] States(this Estimate estimate) => Dual.States(estimate.MeanValues.AsSpan());

    /// <summary>
    /// The extended Kalman filter's prediction, where <paramref name="fx"/> is the transition applied to <see cref="States"/>.
    /// </summary>
    public static Estimate Predict(this Estimate estimate, Dual[] fx, Matrix<double> Q) =>
        KalmanFilter.Predict(estimate, Dual.Values(fx), Dual.Jacobian(fx, estimate.Size), Q);

    /// <summary>Covariance inflation along one direction d: P + variance · d dᵀ, as for one shock that moves the states together.</summary>
    public static Estimate Inflate(this Estimate estimate, Vector<double> direction, double variance) =>
        new(estimate.Mean, estimate.Covariance + (variance * direction.OuterProduct(direction)));

    /// <summary>
    /// Caps each state's standard deviation, and keeps the correlations. A linearised transition ignores the bounds on the real system, so
    /// over many years without a count its variances can grow without limit.
    /// </summary>
    public static Estimate CapDeviations(this Estimate estimate, double[] deviations)
    {
        var scales = new double[estimate.Size];
        for (var i = 0; i < scales.Length; i++)
        {
            scales[i] = Math.Min(1, deviations[i] / Math.Sqrt(estimate.Variance(i)));
        }

        return Array.TrueForAll(scales, scale => scale == 1)
            ? estimate
            : new Estimate(estimate.Mean, estimate.Covariance.MapIndexed((i, j, entry) => scales[i] * entry * scales[j]));
    }
}
