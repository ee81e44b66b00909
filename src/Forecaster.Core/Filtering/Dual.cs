using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>
/// A dual number for forward-mode automatic differentiation: a value with its partial derivatives by up to eight states. A model that is
/// written in dual numbers reads as its equations, and its Jacobian is exact however many integrator steps it takes.
/// </summary>
internal readonly struct Dual
{
    private readonly Vector512<double> gradient;

    private Dual(double value, Vector512<double> gradient) => (Value, this.gradient) = (value, gradient);

    public double Value { get; }

    public static implicit operator Dual(double constant) => new(constant, Vector512<double>.Zero);

    public static Dual operator +(in Dual a, in Dual b) => new(a.Value + b.Value, a.gradient + b.gradient);

    public static Dual operator -(in Dual a, in Dual b) => new(a.Value - b.Value, a.gradient - b.gradient);

    public static Dual operator -(in Dual a) => new(-a.Value, -a.gradient);

    public static Dual operator *(double a, in Dual b) => new(a * b.Value, b.gradient * a);

    public static Dual operator *(in Dual a, in Dual b) => new(a.Value * b.Value, (a.gradient * b.Value) + (b.gradient * a.Value));

    public static Dual operator /(in Dual a, in Dual b) =>
        new(a.Value / b.Value, (a.gradient - (b.gradient * (a.Value / b.Value))) * (1 / b.Value));

    /// <summary>Seeds the independent variables: each state has a derivative of 1 by itself and 0 by the others.</summary>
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
            columns[i] = f[i % f.Length].gradient[i / f.Length];
        }

        return Matrix<double>.Build.Dense(f.Length, states, columns);
    }

    public static Dual Exp(in Dual x)
    {
        var value = Math.Exp(x.Value);
        return new(value, x.gradient * value);
    }

    public static Dual Log(in Dual x) => new(Math.Log(x.Value), x.gradient * (1 / x.Value));

    public static Dual Sqrt(in Dual x) => new(Math.Sqrt(x.Value), x.gradient * (x.Value > 0 ? 0.5 / Math.Sqrt(x.Value) : 0));

    public static Dual Max(in Dual a, in Dual b) => a.Value >= b.Value ? a : b;

    public static Dual Min(in Dual a, in Dual b) => a.Value <= b.Value ? a : b;

    /// <summary>
    /// The standard deviation of this function of the estimate's states, by the delta method: √(gᵀ P g) for the gradient g.
    /// </summary>
    public double Deviation(Estimate estimate)
    {
        var variance = 0.0;
        for (var i = 0; i < estimate.CovarianceValues.Length; i++)
        {
            variance += gradient[i / estimate.Size] * estimate.CovarianceValues[i] * gradient[i % estimate.Size];
        }

        return Math.Sqrt(Math.Max(variance, 0));
    }
}
