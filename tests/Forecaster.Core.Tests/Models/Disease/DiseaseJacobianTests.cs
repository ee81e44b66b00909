using Forecaster.Core.Filtering;
using Forecaster.Core.Models.Filariasis;
using Forecaster.Core.Models.Tuberculosis;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Tests.Models.Disease;

/// <summary>Each Jacobian against central differences.</summary>
public class DiseaseJacobianTests
{
    [Theory]
    [InlineData(null, null, null, true)]
    [InlineData(null, null, null, false)]
    [InlineData(0.001, null, null, true)]
    [InlineData(null, 0.7, 0.02, true)]
    public void TuberculosisYear(double? infection, double? recovery, double? growth, bool hasPopulation) => AssertJacobian(
        x => TuberculosisStep.From(x, new TuberculosisRates(infection, recovery, growth, -0.1), hasPopulation),
        [Math.Log(50_000), Math.Log(900), Math.Log(700), -0.03, 0.015, 0.3]);

    [Theory]
    [InlineData(true, 120, 420, 0.08)]
    [InlineData(true, 3, 40, -0.1)]
    [InlineData(true, 30_000, 20_000, 0.3)]
    [InlineData(false, 120, 420, 0)]
    public void FilariasisYear(bool learnsBites, double carriers, double chronic, double spread) => AssertJacobian(
        x => new FilariasisStep(new FilariasisRates(), learnsBites).From(x, 1_000_000, 1_010_000),
        [Math.Log(carriers), Math.Log(chronic), 0.1, Math.Log(0.3), spread]);

    [Fact]
    public void FiveEquations() => AssertJacobian(x => new FilariasisRates().Change(x, 87), [80, 2, 7, 15, 3]);

    [Fact]
    public void GaussianSum_SplitAndMerge_KeepTheMoments()
    {
        var whole = new Estimate(Vector<double>.Build.Dense([1, -2]), Matrix<double>.Build.DenseOfRowArrays([2, 0.7], [0.7, 0.5]));

        var parts = GaussianSum.Split(whole, state: 0);
        var merged = GaussianSum.Merge(parts);

        Assert.All(parts, part => Assert.InRange(part.Estimate.Variance(0), 0.1, 0.5));
        Assert.Equal(0, (merged.Mean - whole.Mean).L2Norm(), 1e-12);
        Assert.Equal(0, (merged.Covariance - whole.Covariance).L2Norm(), 1e-12);
    }

    private static void AssertJacobian(Func<Dual[], Dual[]> f, double[] x)
    {
        const double Step = 1e-5;
        var jacobian = Dual.Jacobian(f(Dual.States(x)), x.Length);
        for (var j = 0; j < x.Length; j++)
        {
            var differences = (Moved(j, Step) - Moved(j, -Step)) / (2 * Step);
            Assert.All(
                differences.Zip(jacobian.Column(j)), pair => Assert.Equal(pair.First, pair.Second, 1e-6 * (1 + Math.Abs(pair.First))));
        }

        Vector<double> Moved(int state, double by) => Dual.Values(f([.. x.Select((value, i) => (Dual)(i == state ? value + by : value))]));
    }
}
