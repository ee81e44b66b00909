using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>What a nonlinear model does to an estimate, beside the filter's own two steps.</summary>
internal static class EstimateSteps
{
    /// <summary>The mean, as the input of a function whose Jacobian is wanted.</summary>
    public static Dual[] States(this Estimate estimate) => Dual.States(estimate.MeanValues.AsSpan());

    /// <summary>The extended filter's prediction, for a step f that was worked out from <see cref="States"/>.</summary>
    public static Estimate Predict(this Estimate estimate, Dual[] fx, Matrix<double> Q) =>
        KalmanFilter.Predict(estimate, Dual.Values(fx), Dual.Jacobian(fx, estimate.Size), Q);

    /// <summary>Adds the doubt of one shock that moves the states together, in these proportions.</summary>
    public static Estimate Loosen(this Estimate estimate, Vector<double> direction, double variance) =>
        new(estimate.Mean, estimate.Covariance + (variance * direction.OuterProduct(direction)));

    /// <summary>
    /// Keeps each state's deviation under its limit, and the correlations as they are. A linearised step knows nothing of
    /// the bounds that hold the real thing, so over many years without a count its variances can grow past all meaning.
    /// </summary>
    public static Estimate Limit(this Estimate estimate, double[] deviations)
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
