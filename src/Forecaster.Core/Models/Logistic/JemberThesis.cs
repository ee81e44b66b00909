using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Logistic;

/// <summary>
/// The experiments of Agustin (2019), a Universitas Jember thesis that applies an extended Kalman filter to Jember's population. The rate
/// and the capacity are recovered from its appendix, and the variances are those of its program.
/// </summary>
internal static class JemberThesis
{
    public const double Rate = 0.005897;
    public const double Capacity = 3293.34 * LogisticCurve.PeoplePerSquareKilometre;

    private const double InitialVariance = 1e-4;
    private const double NoiseVariance = 0.001;

    /// <summary>
    /// The thesis's own program: one filter over the linear and the parabolic model, with the noise in every entry of Q and R.
    /// Its innovation is the count minus the count, so a correction shrinks the covariance and never moves the state.
    /// </summary>
    /// <param name="countsUsed">How many counts the experiment is given. With n of them, the thesis corrects in steps 1 to n − 2.</param>
    public static IReadOnlyList<Estimate> AsPublished(double firstCount, int years, int countsUsed)
    {
        LogisticCurve[] curves = [LogisticCurve.Linear, LogisticCurve.Parabolic];
        var I = Matrix<double>.Build.DenseIdentity(2);
        var noise = Matrix<double>.Build.Dense(2, 2, NoiseVariance);
        List<Estimate> estimates = [new(Vector<double>.Build.Dense(2, firstCount), InitialVariance * I)];
        for (var step = 1; step < years; step++)
        {
            var predicted = Predict(estimates[^1], curves, noise);
            estimates.Add(step <= countsUsed - 2 ? KalmanFilter.Correct(predicted, [predicted[0], predicted[1]], I, noise) : predicted);
        }

        return estimates;
    }

    /// <summary>Filters one curve with the thesis's settings and the true innovation, which is the count minus the prediction.</summary>
    /// <returns>The prediction and the corrected estimate for each count after the first.</returns>
    public static IReadOnlyList<(double Predicted, Estimate Corrected)> Corrected(LogisticCurve curve, IReadOnlyList<double> counts)
    {
        var I = Matrix<double>.Build.DenseIdentity(1);
        var estimate = new Estimate(Vector<double>.Build.Dense(1, counts[0]), InitialVariance * I);
        var steps = new List<(double, Estimate)>();
        foreach (var count in counts.Skip(1))
        {
            var predicted = Predict(estimate, [curve], NoiseVariance * I);
            estimate = KalmanFilter.Correct(predicted, [count], I, NoiseVariance * I);
            steps.Add((predicted[0], estimate));
        }

        return steps;
    }

    private static Estimate Predict(Estimate x, LogisticCurve[] curves, Matrix<double> Q) => KalmanFilter.Predict(
        x,
        Vector<double>.Build.Dense(curves.Length, i => curves[i].Step(x[i], Rate, Capacity)),
        Matrix<double>.Build.DenseDiagonal(curves.Length, curves.Length, i => curves[i].StepDerivative(x[i], Rate, Capacity)),
        Q);
}
