namespace Forecaster.Core.Demography;

/// <summary>
/// The net maternity function φ, survival times the rate of bearing daughters, with each group's births at its middle age.
/// Lotka's characteristic function is ψ(r) = Σ e^(−ra) φ(a).
/// </summary>
internal sealed class NetMaternity
{
    /// <param name="terms">At least one has daughters.</param>
    public NetMaternity(IEnumerable<(double Age, double Daughters)> terms)
    {
        Terms = [.. terms.Where(term => term.Daughters > 0)];
        NetReproductionRate = Moment(0);
        MeanAge = Moment(1) / NetReproductionRate;
        Variance = Terms.Sum(term => Math.Pow(term.Age - MeanAge, 2) * term.Daughters) / NetReproductionRate;
    }

    public NetMaternity(AgeTable table)
        : this(table.Rows.Select(row => (row.Midpoint, row.NetMaternity)))
    {
    }

    public IReadOnlyList<(double Age, double Daughters)> Terms { get; }

    /// <summary>The net reproduction rate R₀: the daughters that a newborn girl can expect.</summary>
    public double NetReproductionRate { get; }

    /// <summary>The mean age of childbearing μ, in the stationary population.</summary>
    public double MeanAge { get; }

    /// <summary>The variance σ² of the age at childbearing, in the stationary population.</summary>
    public double Variance { get; }

    public double Psi(double r) => Moment(0, r);

    /// <summary>The discounted moment Σ aⁿ e^(−ra) φ(a). At r = 0 the moments are R₀, R₁ and R₂. For n = 1 it equals −ψ′(r).</summary>
    public double Moment(int n, double r = 0) => Terms.Sum(term => Math.Pow(term.Age, n) * Math.Exp(-r * term.Age) * term.Daughters);

    /// <summary>
    /// The mean length of a generation, T = ln R₀ / r: the years in which the stable population grows by a factor of R₀. Near r = 0 a
    /// series expansion avoids 0/0.
    /// </summary>
    public double GenerationLength(double r) => Math.Abs(r) < 1e-6 ? MeanAge - (Variance * r / 2) : Math.Log(NetReproductionRate) / r;
}
