using System.Numerics;
using CsCheck;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Core.Tests.Demography;

public class RenewalEquationTests
{
    private static readonly int[] Years = [.. Enumerable.Range(0, 21).Select(i => 5 * i)];

    private static readonly Gen<AgeTable> Tables = Gen.Select(
        Gen.Bool.Select(single => single ? 1 : 5), Gen.Double[0.0005, 0.02], Gen.Double[0.01, 0.3],
        Gen.Double[20, 35], Gen.Double[-0.02, 0.04], Gen.Bool, Table);

    [Fact]
    public void Roots_AnyTable_SolveTheCharacteristicEquation() => ForAnyTable(table =>
    {
        var phi = new NetMaternity(table);
        foreach (var term in new RenewalEquation(table).Terms)
        {
            var parts = phi.Terms.Select(one => one.Daughters * Complex.Exp(-term.Root * one.Age)).ToList();
            Assert.InRange((parts.Aggregate(Complex.Add) - 1).Magnitude / parts.Sum(part => part.Magnitude), 0, 1e-9);
        }
    });

    [Fact]
    public void Series_EveryRoot_IsTheDirectSolution() => ForAnyTable(table =>
    {
        var equation = new RenewalEquation(table);
        var direct = equation.Direct(Years);
        Assert.All(Years, (year, i) => Assert.Equal(direct[i], equation.Series(year, equation.Terms.Count), 1e-7 * direct.Max()));
    });

    [Fact]
    public void IntrinsicRate_AnyTable_MethodsAgreeWithThePolynomial() => ForAnyTable(table =>
    {
        var (phi, root) = (new NetMaternity(table), new RenewalEquation(table).Terms[0].Root.Real);
        Assert.Equal(root, IntrinsicRate.Coale(phi).Rate, 1e-11);
        Assert.Equal(root, IntrinsicRate.NewtonRaphson(phi).Rate, 1e-11);
        Assert.Equal(root, IntrinsicRate.Iteration(phi)!.Value.Rate, 1e-11);
    });

    [Fact]
    public void Coefficient_OneGirl_IsOneOverTheSlopeOfPsi()
    {
        var table = Table(5, 0.002, 0.1, 27, 0, hasWomen: false);
        var first = new RenewalEquation(table).Terms[0];

        Assert.Equal(1 / new NetMaternity(table).Moment(1, first.Root.Real), first.Coefficient.Real, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Projection_InTheLongRun_GrowsAtTheIntrinsicRateInTheStableShares(int width)
    {
        var table = Table(width, 0.003, 0.12, 27, -0.01, hasWomen: true);
        var r = IntrinsicRate.NewtonRaphson(new NetMaternity(table)).Rate;
        var late = new LeslieProjection(table).Steps().Where(step => step.Year is 600 or 605).Take(2).Select(step => step.Women).ToList();

        Assert.Equal(r, Math.Log(late[1].Sum() / late[0].Sum()) / 5, 1e-4);
        Assert.All(new StablePopulation(table, r).Shares, (share, i) => Assert.Equal(share, late[0][i] / late[0].Sum(), 1e-3));
    }

    [Fact]
    public void Momentum_IsWhereAProjectionAtReplacementSettles()
    {
        var table = Table(5, 0.003, 0.15, 27, 0.03, hasWomen: true);
        var replacement = Table(5, 0.003, 0.15 / new NetMaternity(table).NetReproductionRate, 27, 0.03, hasWomen: true);
        var settled = new LeslieProjection(replacement).Steps().ElementAt(300).Women.Sum();

        Assert.Equal(settled / table.Rows.Sum(row => row.Women), StablePopulation.Momentum(table), 1e-6);
    }

    [Fact]
    public void IntrinsicRate_OneFertileAgeAtReplacement_IsZero()
    {
        var phi = new NetMaternity([(27.5, 1)]);

        Assert.Equal(0, IntrinsicRate.Coale(phi).Rate, 1e-12);
        Assert.Equal(0, IntrinsicRate.QuadraticApproximation(phi));
        Assert.Equal(27.5, phi.GenerationLength(0));
    }

    private static void ForAnyTable(Action<AgeTable> assert) => Tables.ForAll(25, assert);

    private static AgeTable Table(int width, double deaths, double peak, double peakAge, double pastGrowth, bool hasWomen)
    {
        AgeGroup[] ages = [.. Enumerable.Range(0, 85 / width).Select(i => new AgeGroup(width * i, (width * i) + width - 1)), new(85, null)];
        var columns = new AgeColumns(ages)
        {
            DeathRates = [.. ages.Select(age => deaths + (5e-5 * Math.Exp(0.095 * age.First)))],
            Maternity = [.. ages.Select(age => age.First is >= 15 and < 50 ? peak * Math.Exp(-Math.Pow((age.First - peakAge) / 8, 2)) : 0)],
            Women = hasWomen
                ? [.. ages.Select(age => 1000 * Math.Exp(-(pastGrowth + deaths) * age.First) * (2 + Math.Sin(age.First)))]
                : null,
        };
        return new AgeTable(columns, VitalRates.UsualFemaleShare);
    }
}
