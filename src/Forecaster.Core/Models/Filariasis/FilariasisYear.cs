using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>Carriers and chronic cases as shares of the people, and infected mosquitoes as a share of the mosquitoes.</summary>
internal readonly record struct Shares(Dual Carriers, Dual Chronic, Dual Infected);

/// <summary>
/// Integrates the model across one year. The people and the mosquitoes each keep their total, so the susceptible
/// are what the other three compartments leave, and in shares the equations are the same for a region of any size.
/// <para>
/// Mosquitoes live weeks and people decades, so the system is stiff. But each equation is x′ = gain − loss · x, with neither
/// below zero. The exponential midpoint rule solves that exactly for the gain and loss at the middle of a step. It is of
/// second order, keeps the equilibria, and at any step size stays bounded and never goes below zero.
/// </para>
/// </summary>
/// <param name="bites">b.</param>
/// <param name="mosquitoesPerPerson">Nv / Nh.</param>
internal readonly struct FilariasisYear(FilariasisRates rates, Dual bites, Dual mosquitoesPerPerson)
{
    private const int FewestSteps = 12;
    private const int MostSteps = 200;

    private readonly Dual toPeople = rates.Ph * bites * mosquitoesPerPerson;
    private readonly Dual toMosquitoes = rates.Pv * bites;

    /// <param name="refinement">At 1 a step is as long as the fastest compartment's lifetime, which is ample for a filter.</param>
    public Shares From(Shares x, int refinement = 1)
    {
        var fastest = rates.MuV + (toMosquitoes.Value * x.Carriers.Value) + rates.Delta + (rates.Alpha * rates.N * x.Chronic.Value);
        var steps = refinement * (int)Math.Clamp(Math.Ceiling(fastest), FewestSteps, MostSteps);
        var h = 1.0 / steps;
        for (var step = 0; step < steps; step++)
        {
            x = Step(x, Step(x, x, h / 2), h);
        }

        return x;
    }

    private static Dual Relax(in Dual x, in Dual gain, in Dual loss, double h)
    {
        var balance = gain / loss;
        return balance + ((x - balance) * Dual.Exp(-h * loss));
    }

    private Shares Step(in Shares x, in Shares at, double h)
    {
        var force = toPeople * at.Infected;
        var uptake = toMosquitoes * at.Carriers;
        var leaving = rates.Delta + rates.MuH + (rates.Alpha * rates.N * at.Chronic);
        var chronic = Dual.Min(Relax(x.Chronic, rates.Delta * at.Carriers, rates.MuH, h), 1);
        var carriers = Dual.Min(Relax(x.Carriers, force * (1 - at.Chronic), force + leaving, h), 1 - chronic);
        return new Shares(carriers, chronic, Relax(x.Infected, uptake, uptake + rates.MuV, h));
    }
}
