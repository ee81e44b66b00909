using System.Collections.Immutable;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>What a filter knows: a mean x and its covariance P. Immutable, finite and exactly symmetric.</summary>
public sealed class Estimate
{
    /// <exception cref="ArgumentException">The sizes differ.</exception>
    /// <exception cref="ArithmeticException">An entry is not finite.</exception>
    public Estimate(Vector<double> mean, Matrix<double> covariance)
    {
        if (covariance.RowCount != mean.Count || covariance.ColumnCount != mean.Count)
        {
            throw new ArgumentException($"{mean.Count} states need a {mean.Count} × {mean.Count} covariance.", nameof(covariance));
        }

        MeanValues = Freeze(mean.ToArray());
        CovarianceValues = Freeze(Symmetrize(covariance.ToColumnMajorArray(), mean.Count));
    }

    /// <summary>Restores a stored estimate bit for bit, without validating or symmetrising it again.</summary>
    internal Estimate(ImmutableArray<double> mean, ImmutableArray<double> covariance)
    {
        MeanValues = mean;
        CovarianceValues = covariance;
    }

    public int Size => MeanValues.Length;

    /// <summary>A copy of x.</summary>
    public Vector<double> Mean => Vector<double>.Build.Dense([.. MeanValues]);

    /// <summary>A copy of P.</summary>
    public Matrix<double> Covariance => Matrix<double>.Build.Dense(Size, Size, [.. CovarianceValues]);

    /// <summary>The spectral norm of P, which is its largest eigenvalue: a one-number measure of uncertainty.</summary>
    public double CovarianceNorm => Covariance.L2Norm();

    internal ImmutableArray<double> MeanValues { get; }

    internal ImmutableArray<double> CovarianceValues { get; }

    /// <summary>The mean of one state.</summary>
    public double this[int state] => MeanValues[state];

    public double Variance(int state) => CovarianceValues[(state * Size) + state];

    // Rounding leaves P slightly asymmetric, and can leave a variance of zero slightly negative. Both errors would grow from step to step,
    // so the two triangles are averaged and the diagonal is floored at zero.
    private static double[] Symmetrize(double[] p, int size)
    {
        for (var i = 0; i < size; i++)
        {
            p[(i * size) + i] = Math.Max(p[(i * size) + i], 0);
            for (var j = 0; j < i; j++)
            {
                p[(i * size) + j] = p[(j * size) + i] = (p[(i * size) + j] + p[(j * size) + i]) / 2;
            }
        }

        return p;
    }

    private static ImmutableArray<double> Freeze(double[] values) => Array.TrueForAll(values, double.IsFinite)
        ? ImmutableCollectionsMarshal.AsImmutableArray(values)
        : throw new ArithmeticException("The filter's estimate is not finite.");
}
