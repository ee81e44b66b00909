using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>
/// A number with its derivatives by up to eight states. A model that is written in these reads as its equations,
/// and its Jacobian comes out exact, however many steps of an integrator lie between.
/// </summary>
internal readonly struct Dual
{
    private readonly Vector512<double> slopes;

    private Dual(double value, Vector512<double> slopes) => (Value, this.slopes) = (value, slopes);

    public double Value { get; }

    public static implicit operator Dual(double constant) => new(constant, Vector512<double>.Zero);

    public static Dual operator +(in Dual a, in Dual b) => new(a.Value + b.Value, a.slopes + b.slopes);

    public static Dual operator -(in Dual a, in Dual b) => new(a.Value - b.Value, a.slopes - b.slopes);

    public static Dual operator -(in Dual a) => new(-a.Value, -a.slopes);

    public static Dual operator *(double a, in Dual b) => new(a * b.Value, b.slopes * a);

    public static Dual operator *(in Dual a, in Dual b) => new(a.Value * b.Value, (a.slopes * b.Value) + (b.slopes * a.Value));

    public static Dual operator /(in Dual a, in Dual b) =>
        new(a.Value / b.Value, (a.slopes - (b.slopes * (a.Value / b.Value))) * (1 / b.Value));

    /// <summary>The states themselves: each has a slope of 1 by itself and 0 by the others.</summary>
    public static Dual[] States(ReadOnlySpan<double> x)
    {
        var states = new Dual[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            states[i] = new Dual(x[i], Vector512<double>.Zero.WithElement(i, 1));
        }

        return states;
    }

    public static Vector<double> Values(Dual[] f) => Vector<double>.Build.Dense(Array.ConvertAll(f, entry => entry.Value));

    public static Matrix<double> Jacobian(Dual[] f, int states)
    {
        var columns = new double[f.Length * states];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = f[i % f.Length].slopes[i / f.Length];
        }

        return Matrix<double>.Build.Dense(f.Length, states, columns);
    }

    public static Dual Exp(in Dual x)
    {
        var value = Math.Exp(x.Value);
        return new(value, x.slopes * value);
    }

    public static Dual Log(in Dual x) => new(Math.Log(x.Value), x.slopes * (1 / x.Value));

    public static Dual Sqrt(in Dual x) => new(Math.Sqrt(x.Value), x.slopes * (x.Value > 0 ? 0.5 / Math.Sqrt(x.Value) : 0));

    public static Dual Max(in Dual a, in Dual b) => a.Value >= b.Value ? a : b;

    public static Dual Min(in Dual a, in Dual b) => a.Value <= b.Value ? a : b;

    /// <summary>The standard deviation of this function of the estimate's states, to first order.</summary>
    public double Deviation(Estimate estimate)
    {
        var variance = 0.0;
        for (var i = 0; i < estimate.CovarianceValues.Length; i++)
        {
            variance += slopes[i / estimate.Size] * estimate.CovarianceValues[i] * slopes[i % estimate.Size];
        }

        return Math.Sqrt(Math.Max(variance, 0));
    }
}
