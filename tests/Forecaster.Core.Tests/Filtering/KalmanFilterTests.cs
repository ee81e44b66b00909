using System.Text.Json;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.Filtering;

public class KalmanFilterTests
{
    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    [Fact]
    public void FullNoise_PartialRowsAndAGap_MatchesStatsmodels()
    {
        var path = Path.Combine(Repository.Root, "tests", "Forecaster.Core.Tests", "Filtering", "statsmodels_reference.json");
        var given = JsonSerializer.Deserialize<Reference>(File.ReadAllText(path))!;
        var estimate = new Estimate(V.Dense(given.X0), M.DenseOfRowArrays(given.P0));

        foreach (var (t, z) in given.Z.Index())
        {
            estimate = KalmanFilter.Correct(estimate, z, M.DenseOfRowArrays(given.H), M.DenseOfRowArrays(given.R));
            Assert.Equal(0, (estimate.Mean - V.Dense(given.Means[t])).InfinityNorm(), 1e-11);
            Assert.Equal(0, (estimate.Covariance - M.DenseOfRowArrays(given.Covariances[t])).InfinityNorm(), 1e-11);
            estimate = KalmanFilter.Predict(estimate, M.DenseOfRowArrays(given.A), M.DenseOfRowArrays(given.Q));
        }
    }

    [Fact]
    public void Correct_Extended_UsesTheNonlinearMeasurement()
    {
        // z = x², at x = 3 ± 1 with R = 4: H = 6, S = 40, K = 0.15.
        var corrected = KalmanFilter.Correct(new(V.Dense([3]), M.Dense(1, 1, 1)), [11], V.Dense([9]), M.Dense(1, 1, 6), M.Dense(1, 1, 4));

        Assert.Equal(3.3, corrected[0], 1e-12);
        Assert.Equal(0.1, corrected.Variance(0), 1e-12);
    }

    [Fact]
    public void Correct_OneThingMeasuredTwiceWithoutNoise_TakesTheMeasurement()
    {
        var prior = new Estimate(V.Dense([1.4e9, 5]), M.DenseOfDiagonalArray([1e18, 4]));

        var corrected = KalmanFilter.Correct(prior, [1.5e9, 3, 3], M.DenseOfRowArrays([1, 0], [0, 1], [0, 1]), M.Dense(3, 3));

        Assert.Equal(1.5e9, corrected[0], 1e-3);
        Assert.Equal(3, corrected[1], 1e-9);
        Assert.Equal(0, corrected.Variance(1), 1e-9);
    }

    [Fact]
    public void Covariance_OverScalesFarApart_StaysSymmetricAndPositiveSemiDefinite()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 20; trial++)
        {
            // States from a handful to a billion, measured far more finely than they were known.
            var D = M.DenseDiagonal(4, 4, i => Math.Pow(10, 3 * i));
            var A = D * (M.DenseIdentity(4) + (0.05 * Random(4, 4))) * D.Inverse();
            var H = Random(2, 4) * D.Inverse();
            var G = 1e-3 * D * Random(4, 1);
            var estimate = new Estimate(D.Diagonal(), D * D);
            for (var year = 0; year < 200; year++)
            {
                estimate = KalmanFilter.Predict(estimate, A, G.TransposeAndMultiply(G));
                estimate = KalmanFilter.Correct(estimate, [1, year % 3 == 0 ? null : 2], H, 1e-10 * M.DenseIdentity(2));
            }

            var eigenvalues = (D.Inverse() * estimate.Covariance * D.Inverse()).Evd(Symmetricity.Symmetric).EigenValues.Select(e => e.Real);
            Assert.True(estimate.Covariance.IsSymmetric());
            Assert.InRange(eigenvalues.Min() / eigenvalues.Max(), -1e-9, 1);
        }

        Matrix<double> Random(int rows, int columns) => M.Dense(rows, columns, (_, _) => random.NextDouble() - 0.5);
    }

    [Fact]
    public void Estimate_WhateverIsDoneToItsInputsAndCopies_IsUnchanged()
    {
        var (mean, covariance) = (V.Dense([1, 2]), M.DenseIdentity(2));
        var estimate = new Estimate(mean, covariance);

        (mean[0], covariance[0, 0], estimate.Mean[0], estimate.Covariance[0, 0]) = (9, 9, 9, 9);

        Assert.Equal((1, 1), (estimate[0], estimate.Variance(0)));
    }

    [Fact]
    public void Estimate_NotFinite() => Assert.Throws<ArithmeticException>(() => new Estimate(V.Dense([double.NaN]), M.DenseIdentity(1)));

    [Fact]
    public void Correct_WrongNumberOfRows() => Assert.Throws<ArgumentException>(() =>
        KalmanFilter.Correct(new(V.Dense([1]), M.DenseIdentity(1)), [1, 2], M.DenseIdentity(1), M.DenseIdentity(1)));

    private sealed record Reference(
        double[][] A, double[][] H, double[][] Q, double[][] R, double[] X0, double[][] P0,
        double?[][] Z, double[][] Means, double[][][] Covariances);
}
