using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.Models.Auto;

/// <summary>One member in textbook matrices, on the plain <see cref="KalmanFilter"/>: what the vector code must equal.</summary>
internal sealed class ReferenceMember
{
    // So large that a count sets the level outright.
    private const double Unknown = 1e12;

    private static readonly Matrix<double> H = Matrix<double>.Build.DenseOfRowArrays([1, 0, 0]);

    private readonly Member member;
    private readonly AutoConstants c;
    private double evidence = AutoConstants.NoisePriorYears;

    public ReferenceMember(Member member, AutoConstants c, IReadOnlyList<Count> counts)
    {
        (this.member, this.c) = (member, c);
        Noise = Math.Pow(member.FirstNoise(c) * Math.Pow(22_026 / (1 + counts[0].Value), 0.125), 2);
        X = new(Vector<double>.Build.Dense(3), Math.Pow(c.FirstDrift, 2) * Diagonal(0, Math.Pow(AutoConstants.SlopeDeviationRatio, 2), 1));
        Correct(counts[0] with { Status = MeasurementStatus.Break });
        foreach (var (last, count) in counts.Zip(counts.Skip(1)))
        {
            for (var year = last.Year; year < count.Year; year++)
            {
                Predict();
            }

            Correct(count);
        }
    }

    public Estimate X { get; private set; }

    public double Noise { get; private set; }

    public double LogWeight { get; private set; }

    /// <summary>One member's mean and covariance, read from a stored state.</summary>
    public static Estimate Stored(ModelState state, int member)
    {
        int[,] rows = { { 0, 1, 2 }, { 1, 3, 4 }, { 2, 4, 5 } };
        return new(
            [.. Enumerable.Range(0, 3).Select(row => state.Mean[(row * Member.Count) + member])],
            [.. rows.Cast<int>().Select(row => state.Covariance[(row * Member.Count) + member])]);
    }

    private static Matrix<double> Diagonal(params double[] entries) => Matrix<double>.Build.DenseOfDiagonalArray(entries);

    private void Predict()
    {
        // The level gains the slope and the drift after their damping and noise.
        var G = Matrix<double>.Build.DenseOfRowArrays([1, 1, 1], [0, 1, 0], [0, 0, 1]);
        var Q = Noise * Diagonal(member.LevelShare, member.SlopeShare, c.DriftNoise);
        X = KalmanFilter.Predict(X, G * Diagonal(1, member.Damping, AutoConstants.DriftDamping), G * Q * G.Transpose());
    }

    private void Correct(Count count)
    {
        var y = Math.Log(1 + count.Value);
        var stated = Math.Log(1 + Math.Pow(count.StandardError / (1 + count.Value), 2));
        var leastNoise = Math.Pow(AutoConstants.NoiseFloor, 2) + (c.Counting / (1 + count.Value));
        if (count.Status == MeasurementStatus.Break)
        {
            Noise = Math.Max(Noise, leastNoise);
            Update(y, Unknown, (member.CountShare * Noise) + stated);
            return;
        }

        var R = (member.CountShare * Noise) + stated;
        var S = KalmanFilter.Expect(X, H, Diagonal(R)).Variance(0);
        var z2 = Math.Pow(y - X[0], 2) / S;
        var excess = S * Math.Max((z2 / (c.Clip * c.Clip)) - 1, 0);
        Update(y, (1 - member.CountShare) * excess, R + (member.CountShare * excess));

        evidence = (c.NoiseMemory * evidence) + 1;
        var change = (1 - (stated / S)) * ((z2 * (c.Tails + 1) / (c.Tails + z2)) - 1) / evidence;
        Noise = Math.Max(Noise * (1 + change), leastNoise);
        LogWeight = (AutoConstants.WeightForgetting * LogWeight) - (AutoConstants.WeightTempering * Math.Log(S * (z2 + c.Tolerance)));
    }

    private void Update(double y, double levelVariance, double R) =>
        X = KalmanFilter.Correct(new Estimate(X.Mean, X.Covariance + Diagonal(levelVariance, 0, 0)), [y], H, Diagonal(R));
}
