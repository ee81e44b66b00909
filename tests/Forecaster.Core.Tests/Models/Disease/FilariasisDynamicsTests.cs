using Forecaster.Core.Filtering;
using Forecaster.Core.Models.Filariasis;

namespace Forecaster.Core.Tests.Models.Disease;

public class FilariasisDynamicsTests
{
    /// <summary>The expected values are SciPy's, by Radau at a tolerance of 1e-11 on all five equations.</summary>
    [Theory]
    [InlineData(243, 2, 7, 1, 2.093645248, 7.303047260, 4.216505505)]
    [InlineData(243, 2, 7, 25, 1.008948420, 14.08773611, 2.061576836)]
    [InlineData(243, 2, 7, 700, 0.7198312103, 10.36622651, 1.459913466)]
    [InlineData(143, 2, 3, 50, 0.001362205437, 2.943360157, 0.001642187229)]
    [InlineData(2000, 3000, 100, 2, 378.8504194, 429.5036350, 2280.952758)]
    public void Trajectory_MatchesAStiffSolver(double b, double A0, double K0, int years, double A, double K, double I)
    {
        var end = Trajectory.From(new FilariasisRates(B: b), new(A0, K0, 0), years)[^1];

        Assert.All((double[])[end.Carriers / A, end.Chronic / K, end.InfectedMosquitoes / I], ratio => Assert.Equal(1, ratio, 1e-5));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FilterStep_FollowsTheTrajectoryAtAnyScale(bool learnsBites)
    {
        var rates = new FilariasisRates();
        var (truth, people) = (Trajectory.From(rates, new(2, 7, 0), 25), 1000 * rates.People);
        Dual[] x = [Math.Log(1000 * truth[1].Carriers), Math.Log(1000 * truth[1].Chronic), 0, Math.Log(rates.MosquitoesPerPerson), 0];

        // A first year with the rates' own b fills in the spread that stands for it.
        x = new FilariasisStep(rates, learnsBites: false).From(x, people, people);
        var step = new FilariasisStep(rates, learnsBites);
        for (var year = 3; year <= 25; year++)
        {
            x = step.From(x, people, people);
        }

        // Within 1% of SciPy's after 25 years, where the filter allows the carriers 10% of noise in each.
        Assert.Equal(1, Math.Exp(x[FilariasisStep.Carriers].Value) / 1008.948, 0.01);
        Assert.Equal(1, Math.Exp(x[FilariasisStep.Chronic].Value) / 14_087.74, 0.01);
        Assert.Equal(243, step.Unpack(x, people).Bites.Value, 1e-6);
    }

    [Fact]
    public void AnyRates_NoCompartmentGoesNegative()
    {
        var random = new Random(1);
        for (var run = 0; run < 300; run++)
        {
            var (rates, carriers) = (AnyRates(random), random.NextDouble());
            var start = new Shares(carriers, (1 - carriers) * random.NextDouble(), random.NextDouble());

            var end = new FilariasisYear(rates, rates.B, rates.MosquitoesPerPerson).From(start);

            Dual[] shares = [end.Carriers, end.Chronic, 1 - end.Chronic - end.Carriers, end.Infected];
            Assert.All(shares, share => Assert.InRange(share.Value, 0, 1));
        }
    }

    [Fact]
    public void AnyRates_EigenvaluesRouthHurwitzAndReproductionNumberAgree()
    {
        var random = new Random(2);
        var endemic = 0;
        for (var run = 0; run < 5000; run++)
        {
            var rates = AnyRates(random);

            // Half of the runs are moved to within a hair of the threshold.
            var margin = (run % 4 == 0 ? 1 : -1) * Math.Pow(10, -1 - (5 * random.NextDouble()));
            rates = run % 2 == 0 ? rates with { B = rates.B / rates.ReproductionNumber * (1 + margin) } : rates;
            var persists = rates.ReproductionNumber > 1;
            var equilibria = Equilibrium.All(rates);

            Assert.Equal(persists ? [false, true] : [true], equilibria.Select(at => at.IsStable));
            Assert.All(equilibria, at => Assert.Equal(at.IsStable, at.RouthHurwitz.Holds));
            endemic += persists ? 1 : 0;
        }

        Assert.InRange(endemic, 1500, 3500);
    }

    [Fact]
    public void CountlessMosquitoes_EigenvaluesKeepTheirFigures()
    {
        // Bites that infect nobody leave each compartment to fade at its own rate.
        var roots = Equilibrium.All(new FilariasisRates(MuH: 0.04, Ph: 0, B: 1e5, Delta: 0.1, Rv: 1e15))[0].Eigenvalues;

        Assert.Equal([-0.04, -0.14, -12.67], roots.Select(root => Math.Round(root.Real, 9)));
    }

    [Fact]
    public void AnyRates_NothingChangesAtTheEquilibrium()
    {
        var random = new Random(3);
        for (var run = 0; run < 500; run++)
        {
            var rates = AnyRates(random);
            var at = Equilibrium.All(rates)[^1];
            var (A, K, I) = (at.Carriers, at.Chronic, at.InfectedMosquitoes);

            var change = rates.Change([rates.People - A - K, A, K, rates.Mosquitoes - I, I], rates.People);

            Assert.All(change[..3], people => Assert.Equal(0, people.Value / rates.Rh, 1e-5));
            Assert.All(change[3..], mosquitoes => Assert.Equal(0, mosquitoes.Value / rates.Rv, 1e-5));
        }
    }

    /// <summary>Each rate is within a factor of 30 of the thesis's, and sometimes nobody is screened.</summary>
    private static FilariasisRates AnyRates(Random random)
    {
        double[] v = [.. new FilariasisRates().Values().Select(rate => rate * Math.Pow(30, (2 * random.NextDouble()) - 1))];
        return new(v[0], v[1], v[2], v[3], v[4], v[5], v[6], Math.Min(v[7], 1), random.Next(10) == 0 ? 0 : v[8], Math.Min(v[9], 1));
    }
}
