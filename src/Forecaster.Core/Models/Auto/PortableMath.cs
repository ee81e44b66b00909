using System.Numerics;
using System.Runtime.CompilerServices;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// A logarithm computed with + − × ÷ alone, so that it gives the same bits on every machine. The runtime's own depends on the system's
/// library and on fused multiply-add, and a state stored by one worker must equal its replay by another.
/// </summary>
internal static class PortableMath
{
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const double Ln2 = 0.6931471805599453;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(Vector<double> u, double n) => new Vector<double>(2 / n) + (u * (2 / (n + 2)));
}
