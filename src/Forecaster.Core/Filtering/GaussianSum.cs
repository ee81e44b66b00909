using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>
/// One wide estimate as a weighted sum of narrow ones. The extended filter is sound on each narrow part
/// where the model bends too much across the whole.
/// </summary>
internal static class GaussianSum
{
    // In deviations from the mean, with weights that follow the normal curve. The parts' own spread makes up the rest.
    private static readonly double[] Offsets = [-2.7, -1.8, -0.9, 0, 0.9, 1.8, 2.7];
    private static readonly double[] Weights = Normalize(Array.ConvertAll(Offsets, offset => Math.Exp(-offset * offset / (2 * 0.8))));
    private static readonly double ShareBetween = Offsets.Zip(Weights, (offset, weight) => weight * offset * offset).Sum();

    /// <summary>Parts along one state, which together have the estimate's own mean and covariance.</summary>
    public static (double Weight, Estimate Estimate)[] Split(Estimate estimate, int state)
    {
        var (x, P) = (estimate.Mean, estimate.Covariance);
        var axis = P.Column(state) / Math.Sqrt(P[state, state]);
        var within = P - (ShareBetween * axis.OuterProduct(axis));
        return [.. Offsets.Select((offset, i) => (Weights[i], new Estimate(x + (offset * axis), within)))];
    }

    /// <summary>The one estimate with the mean and covariance of the parts. Their weights may have any sum.</summary>
    public static Estimate Merge(IReadOnlyList<(double Weight, Estimate Estimate)> parts)
    {
        var weights = Normalize([.. parts.Select(part => part.Weight)]);
        var size = parts[0].Estimate.Size;
        var (x, P) = (new double[size], new double[size * size]);
        foreach (var (p, (_, part)) in parts.Index())
        {
            for (var i = 0; i < size; i++)
            {
                x[i] += weights[p] * part[i];
            }
        }

        foreach (var (p, (_, part)) in parts.Index())
        {
            for (var entry = 0; entry < P.Length; entry++)
            {
                var (i, j) = Math.DivRem(entry, size);
                P[entry] += weights[p] * (part.CovarianceValues[entry] + ((part[i] - x[i]) * (part[j] - x[j])));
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
