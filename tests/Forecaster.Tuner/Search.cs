using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Tuner;

/// <summary>
/// BFGS with wide central differences. Forecasts are whole numbers, so close up the loss is a staircase,
/// on which Math.NET's own minimizers, with their tiny steps and exact line searches, stop at once.
/// </summary>
internal static class Search
{
    private const double Step = 0.1;
    private const double LongestMove = 1;
    private const double LeastCurvature = 0.002;
    private const double LeastGain = 2e-5;

    private static readonly double[] Strides = [2, 1, 0.5, 0.2, 0.05];

    public static Vector<double> Minimum(Func<Vector<double>, double> loss, Vector<double> start, int rounds)
    {
        var (x, least) = (start, loss(start));
        var (gradient, curvature) = Differences(loss, x, least);
        Matrix<double>? learnt = null;
        for (var round = 0; round < rounds; round++)
        {
            var inverseHessian = learnt ?? Matrix<double>.Build.DenseOfDiagonalVector(1 / curvature.PointwiseMaximum(LeastCurvature));
            var direction = -(inverseHessian * gradient);
            direction *= Math.Min(1, LongestMove / direction.InfinityNorm());
            var (move, value) = Strides.Select(stride => stride * direction).Select(move => (move, Value: loss(x + move)))
                .MinBy(tried => tried.Value);
            if (value < least - LeastGain)
            {
                var before = gradient;
                (x, least) = (x + move, value);
                (gradient, curvature) = Differences(loss, x, least);
                learnt = Updated(inverseHessian, move, gradient - before);
            }
            else if (learnt is null)
            {
                break;
            }
            else
            {
                // What was learnt far from here may mislead, so there is one more try without it.
                learnt = null;
            }
        }

        return x;
    }

    private static (Vector<double> Gradient, Vector<double> Curvature) Differences(
        Func<Vector<double>, double> loss, Vector<double> x, double here)
    {
        var (above, below) = (Along(Step), Along(-Step));
        return ((above - below) / (2 * Step), (above + below - (2 * here)) / (Step * Step));

        Vector<double> Along(double step) => Vector<double>.Build.DenseOfEnumerable(
            ParallelEnumerable.Range(0, x.Count).AsOrdered().Select(i => loss(x.MapIndexed((j, value) => i == j ? value + step : value))));
    }

    private static Matrix<double> Updated(Matrix<double> inverseHessian, Vector<double> s, Vector<double> y)
    {
        if (s * y <= 0)
        {
            return inverseHessian;
        }

        var A = Matrix<double>.Build.DenseIdentity(s.Count) - (s.OuterProduct(y) / (s * y));
        return (A * inverseHessian).TransposeAndMultiply(A) + (s.OuterProduct(s) / (s * y));
    }
}
