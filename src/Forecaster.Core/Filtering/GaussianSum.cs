using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>
/// Splits a wide Gaussian into a weighted sum of narrow ones and merges them again, for a Gaussian sum filter (Alspach and Sorenson, 1972).
/// The extended Kalman filter is accurate on each narrow component where the model is too nonlinear across the whole.
/// </summary>
internal static class GaussianSum
{
    // The components' means, in standard deviations from the overall mean. Their weights follow a normal curve. The spread between the
    // means carries most of the variance, and the components' own variance is the rest. The grid is a judgement.
    private static readonly double[] Offsets = [-2.7, -1.8, -0.9, 0, 0.9, 1.8, 2.7];
    private static readonly double[] Weights = Normalize(Array.ConvertAll(Offsets, offset => Math.Exp(-offset * offset / (2 * 0.8))));
    private static readonly double BetweenVarianceShare = Offsets.Zip(Weights, (offset, weight) => weight * offset * offset).Sum();

    /// <summary>Splits an estimate along one state, into components whose mixture has the estimate's mean and covariance.</summary>
    public static (double Weight, Estimate Estimate)[] Split(Estimate estimate, int state)
    {
        var (x, P) = (estimate.Mean, estimate.Covariance);
        var axis = P.Column(state) / Math.Sqrt(P[state, state]);
        var within = P - (BetweenVarianceShare * axis.OuterProduct(axis));
        return [.. Offsets.Select((offset, i) => (Weights[i], new Estimate(x + (offset * axis), within)))];
    }

    /// <summary>Moment matching: the one Gaussian with the mean and covariance of the mixture. The weights need not sum to one.</summary>
    public static Estimate Merge(IReadOnlyList<(double Weight, Estimate Estimate)> components)
    {
        var weights = Normalize([.. components.Select(component => component.Weight)]);
        var size = components[0].Estimate.Size;
        var (x, P) = (new double[size], new double[size * size]);
        foreach (var (p, (_, component)) in components.Index())
        {
            for (var i = 0; i < size; i++)
            {
                x[i] += weights[p] * component[i];
            }
        }

        foreach (var (p, (_, component)) in components.Index())
        {
            for (var entry = 0; entry < P.Length; entry++)
            {
                var (i, j) = Math.DivRem(entry, size);
                P[entry] += weights[p] * (component.CovarianceValues[entry] + ((component[i] - x[i]) * (component[j] - x[j])));
            }
        }

        return new Estimate(Vector<double>.Build.Dense(x), Matrix<double>.Build.Dense(size, size, P));
    }

    private static double[] Normalize(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
