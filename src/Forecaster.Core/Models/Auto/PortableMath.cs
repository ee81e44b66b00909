using System.Numerics;
using System.Runtime.CompilerServices;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// A logarithm and an exponential computed with + − × ÷ alone, so that they give the same bits on every machine. The runtime's own depend
/// on the system's library and on fused multiply-add, and a state stored by one worker must equal its replay by another.
/// </summary>
internal static class PortableMath
{
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const double Ln2 = 0.6931471805599453;
    private const double LargestExponent = 700;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double x) => Log(new Vector<double>(x))[0];

    /// <param name="x">Positive, finite and not subnormal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2ᵏ m with m from √½ to √2, and log m = 2 (t + t³/3 + t⁵/5 + …) for t = (m − 1)/(m + 1), which is under 0.172.
        var bits = Vector.AsVectorInt64(x);
        var k = (bits - new Vector<long>(RootHalfBits)) >> 52;
        var m = Vector.AsVectorDouble(bits - (k << 52));
        var t = (m - Vector<double>.One) / (m + Vector<double>.One);
        var u = t * t;
        var u2 = u * u;
        var series = Pair(u, 1) + (u2 * (Pair(u, 5) + (u2 * (Pair(u, 9) + (u2 * (Pair(u, 13) + (u2 * Pair(u, 17))))))));
        return (Vector.ConvertToDouble(k) * Ln2) + (t * series);
    }

    /// <summary>It has 13 correct digits. Unlike the runtime's it is inlined, so a filter's vectors can stay in their registers.</summary>
    /// <param name="x">It is taken to lie within ±700.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // eˣ = 2ᵏ eʳ for the whole number k nearest to x / ln 2, which leaves r within ±0.347. Adding 1.5 × 2⁵² rounds to that number,
        // and puts it in the lowest bits. Then eʳ is Taylor's series up to r¹¹.
        var rounder = new Vector<double>(1.5 * (1L << 52));
        x = Vector.MinNative(Vector.MaxNative(x, new Vector<double>(-LargestExponent)), new Vector<double>(LargestExponent));
        var rounded = (x * (1 / Ln2)) + rounder;
        var r = x - ((rounded - rounder) * Ln2);
        var r2 = r * r;
        var r4 = r2 * r2;
        var low = Terms(r, 1, 1) + (r2 * Terms(r, 2, 6));
        var middle = Terms(r, 24, 120) + (r2 * Terms(r, 720, 5040));
        var high = Terms(r, 40_320, 362_880) + (r2 * Terms(r, 3_628_800, 39_916_800));
        var series = low + (r4 * (middle + (r4 * high)));
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(rounded) << 52));
    }

    /// <summary>1/a + r/b, for two factorials that follow each other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Terms(Vector<double> r, double a, double b) => new Vector<double>(1 / a) + (r * (1 / b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(Vector<double> u, double n) => new Vector<double>(2 / n) + (u * (2 / (n + 2)));
}
