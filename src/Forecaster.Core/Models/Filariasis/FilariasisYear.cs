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
/// <param name="bites">The biting rate b.</param>
/// <param name="mosquitoesPerPerson">The ratio Nv / Nh.</param>
internal readonly struct FilariasisYear(FilariasisRates rates, Dual bites, Dual mosquitoesPerPerson)
{
    private const int MinSteps = 12;
    private const int MaxSteps = 200;

    private readonly Dual toPeople = rates.Ph * bites * mosquitoesPerPerson;
    private readonly Dual toMosquitoes = rates.Pv * bites;

    /// <summary>The shares one year after <paramref name="x"/>.</summary>
    /// <param name="refinement">
    /// Multiplies the number of steps. At 1, a step is about as long as the mean stay in the fastest compartment, which is accurate enough
    /// for a filter.
    /// </param>
    public Shares From(Shares x, int refinement = 1)
    {
        var fastest = rates.MuV + (toMosquitoes.Value * x.Carriers.Value) + rates.Delta + (rates.Alpha * rates.N * x.Chronic.Value);
        var steps = refinement * (int)Math.Clamp(Math.Ceiling(fastest), MinSteps, MaxSteps);
        var h = 1.0 / steps;
        for (var step = 0; step < steps; step++)
        {
            x = Step(x, Step(x, x, h / 2), h);
        }

        return x;
    }

    /// <summary>The exact solution of x′ = gain − loss · x after a time h, for a constant gain and loss.</summary>
    private static Dual ExponentialStep(in Dual x, in Dual gain, in Dual loss, double h)
    {
        var steadyState = gain / loss;
        return steadyState + ((x - steadyState) * Dual.Exp(-h * loss));
    }

    /// <summary>Advances <paramref name="x"/> by a time h, with the gains and losses evaluated at <paramref name="at"/>.</summary>
    private Shares Step(in Shares x, in Shares at, double h)
    {
        var forceOfInfection = toPeople * at.Infected;
        var uptake = toMosquitoes * at.Carriers;
        var leaving = rates.Delta + rates.MuH + (rates.Alpha * rates.N * at.Chronic);
        var chronic = Dual.Min(ExponentialStep(x.Chronic, rates.Delta * at.Carriers, rates.MuH, h), 1);
        var carriers = Dual.Min(
            ExponentialStep(x.Carriers, forceOfInfection * (1 - at.Chronic), forceOfInfection + leaving, h), 1 - chronic);
        return new Shares(carriers, chronic, ExponentialStep(x.Infected, uptake, uptake + rates.MuV, h));
    }
}
