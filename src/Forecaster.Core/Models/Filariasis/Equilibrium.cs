using System.Numerics;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>An equilibrium of the model of Safii (2016), with its local stability from the eigenvalues of the Jacobian.</summary>
internal sealed class Equilibrium
{
    private Equilibrium(FilariasisRates rates, double carriers)
    {
        var uptake = rates.B * rates.Pv * carriers / rates.People;
        Carriers = carriers;
        Chronic = rates.Delta * carriers / rates.MuH;
        InfectedMosquitoes = rates.Mosquitoes * uptake / (uptake + rates.MuV);
        var J = JacobianAt(rates, Carriers, Chronic, InfectedMosquitoes);
        Eigenvalues = [.. Balanced(J).Evd(Symmetricity.Asymmetric).EigenValues.OrderByDescending(root => (root.Real, root.Imaginary))];
        RouthHurwitz = RouthHurwitz.Of(J);
    }

    public bool IsEndemic => Carriers > 0;

    public double Carriers { get; }

    public double Chronic { get; }

    public double InfectedMosquitoes { get; }

    /// <summary>The eigenvalues of the Jacobian. The dominant one, with the largest real part, comes first.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    public RouthHurwitz RouthHurwitz { get; }

    public bool IsStable => Eigenvalues[0].Real < 0;

    /// <summary>The disease-free equilibrium, then the endemic one if there is one. The disease ends up at the last.</summary>
    public static IReadOnlyList<Equilibrium> All(FilariasisRates rates) =>
        rates.ReproductionNumber > 1 ? [new(rates, 0), new(rates, CarrierRoots(rates).Endemic)] : [new(rates, 0)];

    /// <summary>
    /// Setting A′ = K′ = I′ = 0 leaves the quadratic c₂ a² + c₁ a = c₀ in the carriers' share a. This gives its two roots as numbers of
    /// people.
    /// </summary>
    public static (double Endemic, double Negative) CarrierRoots(FilariasisRates rates)
    {
        var (toPeople, toMosquitoes) = (rates.B * rates.Ph * rates.MosquitoesPerPerson, rates.B * rates.Pv);
        var (leaving, chronicPerCarrier) = (rates.Delta + rates.MuH, rates.Delta / rates.MuH);
        var screening = rates.Alpha * rates.N * chronicPerCarrier;
        var c2 = screening * toMosquitoes;
        var c1 = (screening * rates.MuV) + (leaving * toMosquitoes) + (toPeople * toMosquitoes * (1 + chronicPerCarrier));
        var c0 = leaving * rates.MuV * (rates.ReproductionNumber - 1) * (rates.ReproductionNumber + 1);

        // This form of the quadratic formula avoids cancellation, and still holds without screening, where c₂ is 0.
        var sum = c1 + Math.Sqrt((c1 * c1) + (4 * c2 * c0));
        return (rates.People * 2 * c0 / sum, -rates.People * sum / (2 * c2));
    }

    // Balances the matrix without changing its eigenvalues, which depend only on the product of the two entries that link carriers and
    // mosquitoes. With many mosquitoes to a person those entries lie many powers of ten apart, and the larger would drown the small
    // eigenvalues in rounding error.
    private static Matrix<double> Balanced(Matrix<double> J)
    {
        var balanced = J.Clone();
        balanced[0, 2] = balanced[2, 0] = Math.Sqrt(Math.Max(J[0, 2] * J[2, 0], 0));
        return balanced;
    }

    /// <summary>
    /// The Jacobian of the three equations in A, K and I that remain when the totals of people and mosquitoes are constant.
    /// </summary>
    private static Matrix<double> JacobianAt(FilariasisRates rates, double carriers, double chronic, double infected)
    {
        var x = Dual.States([carriers, chronic, infected]);
        var change = rates.Change([rates.People - x[0] - x[1], x[0], x[1], rates.Mosquitoes - x[2], x[2]], rates.People);
        return Dual.Jacobian([change[1], change[2], change[4]], x.Length);
    }
}
