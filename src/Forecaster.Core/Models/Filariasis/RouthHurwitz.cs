using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The Routh–Hurwitz stability criterion for λ³ + a₁ λ² + a₂ λ + a₃. It tells whether all the roots have negative real parts, without
/// finding them.
/// </summary>
internal readonly record struct RouthHurwitz(double A1, double A2, double A3)
{
    /// <summary>The second Hurwitz determinant, a₁ a₂ − a₃.</summary>
    public double Margin => (A1 * A2) - A3;

    public bool Holds => A1 > 0 && A2 > 0 && A3 > 0 && Margin > 0;

    /// <summary>The criterion for the characteristic polynomial of a 3 × 3 matrix.</summary>
    public static RouthHurwitz Of(Matrix<double> J)
    {
        return new RouthHurwitz(-J.Trace(), Minor(0, 1) + Minor(0, 2) + Minor(1, 2), -J.Determinant());

        double Minor(int i, int j) => (J[i, i] * J[j, j]) - (J[i, j] * J[j, i]);
    }
}
