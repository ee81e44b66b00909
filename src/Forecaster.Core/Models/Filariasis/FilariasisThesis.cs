using Forecaster.Core.Filtering;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>The filter experiment of Safii (2016), with its settings and a correct extended Kalman filter.</summary>
internal static class FilariasisThesis
{
    private const int Steps = 70;
    private const double StepLength = 0.001;
    private const double People = 87;
    private const double InitialVariance = 0.5;
    private const double ProcessVariance = 0.01;
    private const double MeasurementVariance = 0.001;

    private static readonly FilariasisRates Rates = new(MuH: 1.0 / 70);
    private static readonly double[] Start = [80, 2, 7, 15, 0];

    /// <summary>The RMSE of S, A, K, V and I against a simulated truth, averaged over runs. Only A is measured.</summary>
    public static Vector<double> MeanErrors(int runs, int seed)
    {
        var noise = new Normal(0, 1, new MersenneTwister(seed, threadSafe: false));
        return Enumerable.Range(0, runs).Select(_ => Errors(noise)).Aggregate((sum, errors) => sum + errors) / runs;
    }

    private static Vector<double> Errors(Normal noise)
    {
        var I = Matrix<double>.Build.DenseIdentity(Start.Length);
        var (Q, H, R) = (ProcessVariance * I, I.Row(1).ToRowMatrix(), Matrix<double>.Build.Dense(1, 1, MeasurementVariance));
        var truth = Vector<double>.Build.DenseOfArray(Start);
        var estimate = new Estimate(truth, InitialVariance * I);
        var squares = Vector<double>.Build.Dense(Start.Length);
        for (var step = 0; step < Steps; step++)
        {
            var shocks = Math.Sqrt(ProcessVariance) * Vector<double>.Build.Random(Start.Length, noise);
            truth = Dual.Values(Step(Dual.States(truth.ToArray()))) + shocks;
            var z = truth[1] + (Math.Sqrt(MeasurementVariance) * noise.Sample());
            estimate = KalmanFilter.Correct(estimate.Predict(Step(estimate.States()), Q), [z], H, R);
            squares += (estimate.Mean - truth).PointwisePower(2);
        }

        return (squares / Steps).PointwiseSqrt();
    }

    /// <summary>One forward Euler step of the five equations.</summary>
    private static Dual[] Step(Dual[] x) => [.. x.Zip(Rates.Change(x, People), (value, change) => value + (StepLength * change))];
}
