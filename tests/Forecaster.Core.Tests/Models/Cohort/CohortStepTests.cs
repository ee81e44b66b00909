using Forecaster.Core.Filtering;
using Forecaster.Core.Models.Cohort.Filter;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.Models.Cohort;

public class CohortStepTests
{
    [Fact]
    public void Jacobian_MatchesFiniteDifferences()
    {
        var state = Town.Model.Advance(null, Town.Series(1e4))!;
        var settings = new CohortSettings(0.488, null, null, null);
        var memory = new CohortState(settings, state).Filter!.Memory;
        var step = new CohortStep([.. state.Mean], memory, settings);
        var linear = new LinearizedStep(step, memory);
        for (var j = 0; j < state.Mean.Length; j++)
        {
            var moved = new CohortStep([.. state.Mean.SetItem(j, state.Mean[j] + 1e-6)], memory, settings);
            for (var i = 0; i < state.Mean.Length; i++)
            {
                var slope = linear.Jacobian[i].Where(term => term.State == j).Sum(term => term.Weight);
                Assert.Equal((moved.Next[i] - step.Next[i]) / 1e-6, slope, 1e-4 * (1 + Math.Abs(slope)));
            }

            // The gradient of the deaths leaves out how the number of births bears on infants' deaths.
            Assert.Equal((moved.Births - step.Births) / 1e-6, linear.BirthsGradient[j], 1e-4 * (1 + Math.Abs(linear.BirthsGradient[j])));
            Assert.Equal((moved.Deaths - step.Deaths) / 1e-6, linear.DeathsGradient[j], 0.01 * (1e-3 + Math.Abs(
                linear.BirthsGradient[j]) + Math.Abs(linear.DeathsGradient[j])));
        }
    }

    [Fact]
    public void SparseFilter_MatchesTheDenseFilter()
    {
        var (build, size) = (Matrix<double>.Build, 7);
        var (root, A) = (build.Random(size, size, seed: 1), build.Random(size, size, seed: 2).Map(a => a > 0 ? a : 0));
        var (start, Q) = (new Estimate(root.Row(0), root.TransposeAndMultiply(root)), build.DenseIdentity(size) * 0.3);
        var dense = KalmanFilter.Correct(
            KalmanFilter.Predict(start, A, Q), [4], build.DenseOfRowArrays([0, 1, 1, 0, 0, 1, 0]), build.Dense(1, 1, 0.5));

        var sparse = new SparseFilter(size);
        root.Row(0).ToArray().CopyTo(sparse.Mean);
        root.EnumerateColumns().ToList().ForEach(column => sparse.Inflate([.. column], 1));
        var rows = A.EnumerateRows().Select(row => row.EnumerateIndexed().Select(entry => new Term(entry.Item1, entry.Item2)).ToArray());
        sparse.Predict([.. A * start.Mean], [.. rows], [.. Q.Diagonal()]);
        sparse.Correct([1, 2, 5], 4, 0.5);
        var result = new Estimate(Vector<double>.Build.Dense([.. sparse.Mean]), build.DenseOfColumnMajor(size, size, sparse.Covariance));

        Assert.InRange((result.Mean - dense.Mean).InfinityNorm(), 0, 1e-10);
        Assert.InRange((result.Covariance - dense.Covariance).InfinityNorm(), 0, 1e-10);
    }
}
