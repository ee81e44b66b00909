using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>
/// The Kalman filter (Kalman, 1960) and the extended Kalman filter, for any number of states.
/// <code>
/// predict   x⁻ = f(x)                P⁻ = A P Aᵀ + Q
/// correct   S  = H P⁻ Hᵀ + R         K  = P⁻ Hᵀ S⁻¹
///           x  = x⁻ + K (z − h(x⁻))  P  = (I − K H) P⁻ (I − K H)ᵀ + K R Kᵀ
/// </code>
/// A and H are the Jacobians of f and h. P is updated in the Joseph form. A year without a count is a prediction alone.
/// </summary>
public static class KalmanFilter
{
    /// <summary>One step of the linear model x⁻ = A x.</summary>
    public static Estimate Predict(Estimate estimate, Matrix<double> A, Matrix<double> Q) => Predict(estimate, A * estimate.Mean, A, Q);

    /// <summary>One step of any model.</summary>
    /// <param name="fx">The model's step from the estimate's mean.</param>
    /// <param name="A">The Jacobian of the model's step at the estimate's mean.</param>
    public static Estimate Predict(Estimate estimate, Vector<double> fx, Matrix<double> A, Matrix<double> Q) =>
        new(fx, Transform(A, estimate.Covariance) + Q);

    /// <summary>What a measurement z = H x is expected to be: its mean, and the innovation's covariance S.</summary>
    public static Estimate Expect(Estimate estimate, Matrix<double> H, Matrix<double> R) => Predict(estimate, H, R);

    /// <summary>Takes in a measurement of z = H x.</summary>
    /// <param name="z">Null for each row that was not measured.</param>
    public static Estimate Correct(Estimate estimate, IReadOnlyList<double?> z, Matrix<double> H, Matrix<double> R) =>
        Correct(estimate, z, H * estimate.Mean, H, R);

    /// <summary>Takes in a measurement of z = h(x).</summary>
    /// <param name="z">Null for each row that was not measured.</param>
    /// <param name="hx">The measurement that the estimate's mean would give.</param>
    /// <param name="H">The Jacobian of h at the estimate's mean.</param>
    public static Estimate Correct(Estimate estimate, IReadOnlyList<double?> z, Vector<double> hx, Matrix<double> H, Matrix<double> R)
    {
        if (z.Count != H.RowCount || hx.Count != z.Count || R.RowCount != z.Count || R.ColumnCount != z.Count)
        {
            throw new ArgumentException($"H, R and h(x) must each have a row for each of the {z.Count} measurements.", nameof(z));
        }

        int[] rows = [.. Enumerable.Range(0, z.Count).Where(row => z[row].HasValue)];
        if (rows.Length == 0)
        {
            return estimate;
        }

        return Update(
            estimate,
            innovation: Vector<double>.Build.Dense(rows.Length, i => z[rows[i]].GetValueOrDefault() - hx[rows[i]]),
            Matrix<double>.Build.Dense(rows.Length, H.ColumnCount, (i, j) => H[rows[i], j]),
            Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) => R[rows[i], rows[j]]));
    }

    private static Estimate Update(Estimate estimate, Vector<double> innovation, Matrix<double> H, Matrix<double> R)
    {
        var P = estimate.Covariance;
        var HP = H * P;
        var S = HP.TransposeAndMultiply(H) + R;
        var K = Solve(S, HP).Transpose();

        // The Joseph form is a sum of two positive semi-definite terms, whatever the error in K.
        // The shorter (I − K H) P is a difference, which rounding can push below zero.
        var IKH = Matrix<double>.Build.DenseIdentity(estimate.Size) - (K * H);
        return new Estimate(estimate.Mean + (K * innovation), Transform(IKH, P) + Transform(K, R));
    }

    private static Matrix<double> Transform(Matrix<double> A, Matrix<double> P) => (A * P).TransposeAndMultiply(A);

    /// <summary>S⁻¹ B, for a positive semi-definite S.</summary>
    private static Matrix<double> Solve(Matrix<double> S, Matrix<double> B)
    {
        try
        {
            return S.Cholesky().Solve(B);
        }
        catch (ArgumentException)
        {
            // S is singular, as when one quantity is measured twice without noise, so the pseudo-inverse is used. S is scaled to a unit
            // diagonal first. Otherwise the variance of three cases, beside that of a billion people, would be cut off as rounding error.
            var D = Matrix<double>.Build.DenseOfDiagonalVector(S.Diagonal().Map(variance => variance > 0 ? 1 / Math.Sqrt(variance) : 0));
            return D * (D * S * D).PseudoInverse() * D * B;
        }
    }
}
