using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The layout of the filariasis filter's state, its mapping to the five compartments, and its yearly transition. The states are chosen so
/// that the transition is nearly linear in them, and so that no value of them gives a negative compartment.
/// </summary>
/// <param name="learnsBites">
/// True if the biting rate b follows from <see cref="GrowthRate"/>. False if it is fixed at that of the rates.
/// </param>
internal sealed class FilariasisStep(FilariasisRates rates, bool learnsBites)
{
    /// <summary>The log of the number of carriers, A.</summary>
    public const int Carriers = 0;

    /// <summary>The log of the number of chronic cases, K.</summary>
    public const int Chronic = 1;

    /// <summary>The log of the ratio of the infected mosquitoes to their quasi-steady state, which they reach within weeks.</summary>
    public const int Infected = 2;

    /// <summary>The log of the mosquitoes per person, Nv / Nh.</summary>
    public const int Mosquitoes = 3;

    /// <summary>
    /// The strength of transmission, expressed as the yearly growth rate r of the carriers. Counts show this directly, and it does not
    /// change when a level is corrected. With s, a and k the shares of the people who are susceptible, carriers and chronic, it is related
    /// to the biting rate b by
    /// <c>(r + δ + μh + α n k) (r + μv + b pv a) = b² ph pv s Nv / Nh</c>.
    /// </summary>
    public const int GrowthRate = 4;

    public const int Size = 5;

    /// <summary>
    /// A floor on each compartment, by judgement. It stands for nobody, and lets a later count bring the compartment back.
    /// </summary>
    public const double MinCompartment = 0.01;

    private const double MaxPrevalence = 0.99;
    private const double Tiny = 1e-30;

    public FilariasisRates Rates => rates;

    /// <summary>The state a year later, in a region that grows from one number of people to another. Newcomers are susceptible.</summary>
    public Dual[] From(Dual[] x, double people, double peopleAfter)
    {
        var (start, Nh, b) = Unpack(x, people);
        var m = Dual.Exp(x[Mosquitoes]);
        var end = new FilariasisYear(rates, b, m).From(start);

        var (A, K) = (Dual.Max(end.Carriers * Nh, MinCompartment), Dual.Max(end.Chronic * Nh, MinCompartment));
        var after = EffectivePopulation(A, K, peopleAfter);
        var (a, k) = (A / after, K / after);
        var r = GrowthRateOf(a, k, m, b);
        var infected = Dual.Log((end.Infected + Tiny) / (QuasiSteadyShare(a, r, b) + Tiny));
        return [Dual.Log(A), Dual.Log(K), infected, x[Mosquitoes], r];
    }

    /// <summary>
    /// Converts a state to the compartments' shares, the number of people that they are shares of, and the biting rate b.
    /// </summary>
    public (Shares Shares, Dual People, Dual Bites) Unpack(Dual[] x, double people)
    {
        var (A, K, m) = (Dual.Exp(x[Carriers]), Dual.Exp(x[Chronic]), Dual.Exp(x[Mosquitoes]));
        var Nh = EffectivePopulation(A, K, people);
        var (a, k) = (A / Nh, K / Nh);

        // The lower bound is added as a constant, which keeps the derivatives. A plain maximum would zero them, and a state at the bound
        // would then look as if it were known exactly.
        var r = learnsBites
            ? x[GrowthRate] + Math.Max(MinGrowthRate(k.Value) - x[GrowthRate].Value, 0)
            : GrowthRateOf(a, k, m, rates.B);
        var b = learnsBites ? BitesOf(a, k, m, r) : rates.B;
        return (new Shares(a, k, Dual.Min(Dual.Exp(x[Infected]) * QuasiSteadyShare(a, r, b), 1)), Nh, b);
    }

    // Counts can claim more cases than people. The population is then raised until it just holds the cases.
    private static Dual EffectivePopulation(Dual A, Dual K, double people) => Dual.Max(people, (A + K) / MaxPrevalence);

    // The lower bound on the growth rate. Without any bites, carriers and infected mosquitoes decay at their own exit rates, and nothing
    // can make them decay faster.
    private double MinGrowthRate(double k) => -0.98 * Math.Min(CarrierExitRate(k).Value, rates.MuV);

    // The rate at which carriers leave their compartment, by becoming chronic, dying or being cured after screening.
    private Dual CarrierExitRate(Dual k) => rates.Delta + rates.MuH + (rates.Alpha * rates.N * k);

    // The share of mosquitoes that are infected in the quasi-steady state.
    private Dual QuasiSteadyShare(Dual a, Dual r, Dual b) =>
        rates.Pv * b * a / Dual.Max(r + rates.MuV + (rates.Pv * b * a), 0.01 * rates.MuV);

    // Solves the relation between the growth rate r and the biting rate b, a quadratic, for b.
    private Dual BitesOf(Dual a, Dual k, Dual m, Dual r)
    {
        var gain = r + CarrierExitRate(k);
        var (c2, c1, c0) = (rates.Ph * rates.Pv * m * (1 - a - k), rates.Pv * a * gain, gain * (r + rates.MuV));
        return (c1 + Dual.Sqrt((c1 * c1) + (4 * c2 * c0))) / (2 * c2);
    }

    // Solves the relation between the growth rate r and the biting rate b, a quadratic, for r.
    private Dual GrowthRateOf(Dual a, Dual k, Dual m, Dual b)
    {
        var (carrierExit, mosquitoExit) = (CarrierExitRate(k), rates.MuV + (rates.Pv * b * a));
        var coupling = rates.Ph * rates.Pv * b * b * m * (1 - a - k);
        var root = Dual.Sqrt(((carrierExit - mosquitoExit) * (carrierExit - mosquitoExit)) + (4 * coupling));
        return 2 * (coupling - (carrierExit * mosquitoExit)) / (carrierExit + mosquitoExit + root);
    }
}
