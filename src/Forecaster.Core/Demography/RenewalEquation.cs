using System.Numerics;
using MathNet.Numerics;

namespace Forecaster.Core.Demography;

/// <summary>One term Q e^(rt) of the series for B(t).</summary>
/// <param name="IsPair">Whether it stands for its complex conjugate too.</param>
internal sealed record RenewalTerm(Complex Root, Complex Coefficient, bool IsPair)
{
    public double At(double t) => (IsPair ? 2 : 1) * (Coefficient * Complex.Exp(Root * t)).Real;
}

/// <summary>
/// Lotka's renewal equation for the yearly births of girls, after Keyfitz (1968). It is solved directly, and as a series over the
/// roots of ψ(r) = 1. G is the births to the women who are alive at the start, and φ is the net maternity function.
/// <code>
/// B(t) = G(t) + ∫ B(t − a) φ(a) da = Σ Qₛ e^(rₛt)        Qₛ = ∫ e^(−rₛt) G(t) dt / ∫ a e^(−rₛa) φ(a) da
/// </code>
/// φ is known at the groups' middle ages, so time moves in ticks of half a group. On those ticks ψ(r) = 1 is a polynomial
/// in w = e^(r tick). It has finitely many roots, and the series over all of them is exact.
/// </summary>
internal sealed class RenewalEquation
{
    private readonly double tick;

    // The net maternity φ and the initial women's births G, each indexed by tick. G ends before φ does.
    private readonly double[] phi;
    private readonly double[] g;

    // Each value of B that is reported is the mean over this many ticks.
    private readonly int window = 1;

    /// <summary>Starts from the table's women where it gives them from birth, and otherwise from one girl born at time 0.</summary>
    public RenewalEquation(AgeTable table)
    {
        var fertile = table.Rows.Where(row => row.NetMaternity > 0).ToList();
        tick = fertile.Min(row => row.Width) / 2.0;
        phi = new double[Ticks(fertile[^1].Midpoint) + 1];
        fertile.ForEach(row => phi[Ticks(row.Midpoint)] = row.NetMaternity);

        g = new double[phi.Length - 1];
        if (table.HasWomenFromBirth)
        {
            for (var k = 0; k < g.Length; k++)
            {
                var t = k * tick;
                g[k] = fertile.Where(row => row.Midpoint > t).Sum(row => row.NetMaternity * BirthsAgo(table, row.Midpoint - t));
            }
        }
        else
        {
            // The one girl's daughters are born on odd ticks and their daughters on even ones, so B is averaged over a whole group's width.
            (g[0], window) = (1 / tick, Ticks(table.Step));
        }

        Terms = [.. Roots().Select(w => new RenewalTerm(Complex.Log(w) / tick, Coefficient(w), w.Imaginary > 0)).OrderBy(Order)];
    }

    /// <summary>The real root first, then the others from the longest wave to the shortest.</summary>
    public IReadOnlyList<RenewalTerm> Terms { get; }

    /// <summary>B at each of the years, by stepping through the integral equation.</summary>
    public IReadOnlyList<double> Direct(IReadOnlyList<int> years)
    {
        var births = new double[Ticks(years.Max()) + window];
        for (var k = 0; k < births.Length; k++)
        {
            births[k] = k < g.Length ? g[k] : 0;
            for (var j = 1; j <= Math.Min(k, phi.Length - 1); j++)
            {
                births[k] += births[k - j] * phi[j];
            }
        }

        return [.. years.Select(year => births.Skip(Ticks(year)).Take(window).Average())];
    }

    /// <summary>B in a year, from the first of the <see cref="Terms"/>.</summary>
    public double Series(int year, int terms) =>
        Enumerable.Range(0, window).Average(k => Terms.Take(terms).Sum(term => term.At(year + (k * tick))));

    private static (double, double) Order(RenewalTerm term) => (term.Root.Imaginary, -term.Root.Real);

    /// <summary>
    /// Reverse survival, k(x) / p(x): the births x years ago, of which today's women aged x are the survivors. On the boundary of two
    /// groups it is the mean of both.
    /// </summary>
    private static double BirthsAgo(AgeTable table, double x) =>
        table.Rows.Where(row => row.Age.First <= x && x <= row.Age.First + row.Width).Average(row => row.PastBirths);

    private int Ticks(double years) => (int)Math.Round(years / tick);

    /// <summary>
    /// The roots of wᴺ − Σ φⱼ wᴺ⁻ʲ, one from each conjugate pair. They are the companion matrix's eigenvalues, refined by Newton's method.
    /// </summary>
    private IEnumerable<Complex> Roots()
    {
        // In u = w / scale the roots' product is 1, which keeps the companion matrix balanced however small φ's last term is.
        var degree = phi.Length - 1;
        var scale = Math.Pow(phi[^1], 1.0 / degree);
        var polynomial = new Polynomial([.. phi.Select((daughters, j) => j == 0 ? 1 : -daughters / Math.Pow(scale, j)).Reverse()]);
        var slope = polynomial.Differentiate();
        foreach (var eigenvalue in polynomial.Roots().Where(u => u.Imaginary >= 0))
        {
            var u = eigenvalue;
            for (var polish = 0; polish < 3; polish++)
            {
                var step = polynomial.Evaluate(u) / slope.Evaluate(u);
                u -= Complex.IsFinite(step) ? step : 0;
            }

            yield return scale * (eigenvalue.Imaginary == 0 ? new Complex(u.Real, 0) : u);
        }
    }

    // The coefficient Q of a root, by Horner's rule. Both integrals are multiplied by wᴺ, because they would overflow for a root that
    // decays quickly.
    private Complex Coefficient(Complex w)
    {
        Complex numerator = 0, denominator = 0;
        for (var k = 0; k < phi.Length; k++)
        {
            numerator = (numerator * w) + (k < g.Length ? g[k] : 0);
            denominator = (denominator * w) + (k * phi[k]);
        }

        return numerator / denominator;
    }
}
