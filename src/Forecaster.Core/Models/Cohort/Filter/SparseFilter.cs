using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>One entry of a sparse row.</summary>
internal readonly record struct Term(int State, double Weight);

/// <summary>
/// The equations of <see cref="Filtering.KalmanFilter"/> for sparse A and H and diagonal Q and R, worked in place.
/// A cohort depends on a handful of the 200-odd states, so a step costs n² where the dense filter's costs n³.
/// </summary>
internal sealed class SparseFilter
{
    [ThreadStatic]
    private static double[]? spare;

    private readonly int n;
    private readonly double[] x;
    private readonly double[] p;

    public SparseFilter(int size) => (n, x, p) = (size, new double[size], new double[size * size]);

    public SparseFilter(ModelState state)
        : this(state.Mean.Length)
    {
        state.Mean.CopyTo(x);
        PackedCovariance.Unpack(state.Covariance.AsSpan(), p, n);
    }

    public Span<double> Mean => x;

    /// <summary>The covariance P, row by row.</summary>
    public IReadOnlyList<double> Covariance => p;

    /// <summary>
    /// The mean and covariance to store. Packing rounds the covariance, and the filter carries on from the rounded values, so that a replay
    /// gives the same bits as resuming from the store.
    /// </summary>
    /// <exception cref="ArithmeticException">An entry is not finite.</exception>
    public (ImmutableArray<double> Mean, ImmutableArray<double> Covariance) Pack()
    {
        var packed = PackedCovariance.Pack(p, n);
        PackedCovariance.Unpack(packed.AsSpan(), p, n);
        return x.Concat(packed.Take(n)).All(double.IsFinite)
            ? ([.. x], packed)
            : throw new ArithmeticException("The filter's estimate is not finite.");
    }

    /// <summary>Sets a state to a value that is known exactly, by zeroing its row and column of the covariance.</summary>
    public void Fix(int state, double value)
    {
        x[state] = value;
        for (var i = 0; i < n; i++)
        {
            p[(state * n) + i] = p[(i * n) + state] = 0;
        }
    }

    /// <summary>x⁻ = f(x) and P⁻ = A P Aᵀ + Q.</summary>
    public void Predict(ReadOnlySpan<double> fx, IReadOnlyList<Term[]> A, ReadOnlySpan<double> Q)
    {
        // P is symmetric, so A P Aᵀ = A (A P)ᵀ, and both products run along rows.
        var scratch = spare = spare?.Length == p.Length ? spare : new double[p.Length];
        Multiply(A, p, scratch);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < i; j++)
            {
                (scratch[(i * n) + j], scratch[(j * n) + i]) = (scratch[(j * n) + i], scratch[(i * n) + j]);
            }
        }

        Multiply(A, scratch, p);
        for (var i = 0; i < n; i++)
        {
            p[(i * n) + i] += Q[i];
            for (var j = 0; j < i; j++)
            {
                p[(j * n) + i] = p[(i * n) + j];
            }
        }

        fx.CopyTo(x);
    }

    /// <summary>The mean and variance of the sum of some states.</summary>
    public (double Mean, double Variance) Sum(ReadOnlySpan<int> states)
    {
        var (mean, variance) = (0.0, 0.0);
        foreach (var i in states)
        {
            mean += x[i];
            foreach (var j in states)
            {
                variance += p[(i * n) + j];
            }
        }

        return (mean, Math.Max(variance, 0));
    }

    /// <summary>Takes in a measurement z of the sum of some states.</summary>
    /// <param name="R">
    /// The measurement variance. Keep it above 10⁻¹² of the sum's variance, or rounding could make the corrected variance negative.
    /// </param>
    /// <returns>The squared innovation over its variance.</returns>
    public double Correct(ReadOnlySpan<int> states, double z, double R)
    {
        var (expected, variance) = Sum(states);
        var PH = new double[n];
        foreach (var i in states)
        {
            AddScaled(PH, Row(p, i), 1);
        }

        Update(PH, z - expected, variance + R);
        return (z - expected) * (z - expected) / (variance + R);
    }

    /// <summary>H P Hᵀ, for one row H.</summary>
    public double Variance(ReadOnlySpan<double> H) => Math.Max(Dot(H, Times(H)), 0);

    /// <summary>Takes in a measurement whose gradient is H.</summary>
    public void Correct(ReadOnlySpan<double> H, double innovation, double R) => Update(Times(H), innovation, Variance(H) + R);

    /// <summary>Covariance inflation along one direction d: P + deviation² · d dᵀ. A short d covers only the leading states.</summary>
    public void Inflate(ReadOnlySpan<double> direction, double deviation) => AddOuter(direction, deviation, sign: 1);

    public void Inflate(int state, double variance) => p[(state * n) + state] += variance;

    /// <summary>Multiplies the first <paramref name="states"/> states by a factor, and scales their covariances to match.</summary>
    public void Scale(int states, double factor)
    {
        for (var i = 0; i < n; i++)
        {
            x[i] *= i < states ? factor : 1;
            for (var j = 0; j < n; j++)
            {
                p[(i * n) + j] *= (i < states ? factor : 1) * (j < states ? factor : 1);
            }
        }
    }

    // Adds factor · source to the target. No operation is fused or reordered, so the result does not depend on the vector width.
    private static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var i = 0; i < sources.Length; i++)
        {
            targets[i] += sources[i] * factor;
        }

        for (var i = sources.Length * Vector<double>.Count; i < source.Length; i++)
        {
            target[i] += source[i] * factor;
        }
    }

    private static double Dot(ReadOnlySpan<double> a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>P Hᵀ.</summary>
    private double[] Times(ReadOnlySpan<double> H)
    {
        var PH = new double[n];
        for (var i = 0; i < n; i++)
        {
            AddScaled(PH, Row(p, i), H[i]);
        }

        return PH;
    }

    // With one row and the optimal K, the Joseph form comes to P − v vᵀ for v = P Hᵀ / √S, which is symmetric to the bit.
    private void Update(double[] PH, double innovation, double S)
    {
        AddScaled(x, PH, innovation / S);
        AddOuter(PH, 1 / Math.Sqrt(S), sign: -1);
    }

    private Span<double> Row(double[] matrix, int i) => matrix.AsSpan(i * n, n);

    private void Multiply(IReadOnlyList<Term[]> A, double[] matrix, double[] product)
    {
        Array.Clear(product);
        for (var i = 0; i < n; i++)
        {
            foreach (var (state, weight) in A[i])
            {
                if (weight != 0)
                {
                    AddScaled(Row(product, i), Row(matrix, state), weight);
                }
            }
        }
    }

    private void AddOuter(ReadOnlySpan<double> direction, double scale, int sign)
    {
        var v = new double[direction.Length];
        AddScaled(v, direction, scale);
        for (var i = 0; i < v.Length; i++)
        {
            if (v[i] != 0)
            {
                AddScaled(Row(p, i), v, sign * v[i]);
            }
        }
    }
}
