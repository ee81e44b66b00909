using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// Stores a covariance matrix in an eighth of its memory: the standard deviations, and then the correlations below the diagonal in 16 bits
/// each, four to a double.
/// </summary>
internal static class PackedCovariance
{
    // Rounding the correlations moves the eigenvalues by about 0.0003. Shrinking them toward zero by more than that keeps the matrix
    // positive semi-definite.
    private const double Unit = short.MaxValue;
    private const double Shrinkage = 0.999;

    /// <param name="p">The n × n covariance, row by row.</param>
    public static ImmutableArray<double> Pack(double[] p, int n)
    {
        var packed = new double[Length(n)];
        var correlations = MemoryMarshal.Cast<double, short>(packed.AsSpan(n));
        var inverses = new double[n];
        for (int i = 0, place = 0; i < n; i++)
        {
            packed[i] = Math.Sqrt(Math.Max(p[(i * n) + i], 0));
            inverses[i] = packed[i] > 0 ? 1 / packed[i] : 0;
            for (var j = 0; j < i; j++)
            {
                correlations[place++] =
                    (short)Math.Round(Math.Clamp(p[(i * n) + j] * inverses[i] * inverses[j], -1, 1) * (Shrinkage * Unit));
            }
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(packed);
    }

    public static void Unpack(ReadOnlySpan<double> packed, double[] p, int n)
    {
        var correlations = packed.Length == Length(n)
            ? MemoryMarshal.Cast<double, short>(packed[n..])
            : throw new InvalidDataException("the stored state is damaged: it does not have the size of a state of cohort");
        for (int i = 0, place = 0; i < n; i++)
        {
            p[(i * n) + i] = packed[i] * packed[i];
            for (var j = 0; j < i; j++)
            {
                p[(i * n) + j] = p[(j * n) + i] = correlations[place++] * (1 / Unit) * packed[i] * packed[j];
            }
        }
    }

    private static int Length(int n) => n + (((n * (n - 1) / 2) + 3) / 4);
}
