using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>The rates of Safii (2016), in its symbols and with time in years. The defaults are its endemic district's.</summary>
internal sealed record FilariasisRates(
    double Rh = 235,
    double MuH = 0.014,
    double Ph = 0.001,
    double B = 243,
    double Delta = 0.2,
    double Rv = 45_000,
    double MuV = 12.67,
    double Pv = 0.5,
    double N = 500,
    double Alpha = 0.9)
{
    public static Parameter Bites { get; } = new("b", "Bites by one mosquito in a year.", 0, 100_000);

    public static Parameter MosquitoBirths { get; } = new("Rv", "Mosquitoes that emerge in a year.", 0, 1e15);

    /// <summary>The parameters that a user may set, in the order of the constructor's.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("Rh", "People who are born or move in each year.", 0.001, 1e10),
        new("muH", "People's yearly death rate.", 0.001, 1),
        new("ph", "Chance that an infected bite infects a person.", 0, 1),
        Bites,
        new("delta", "Yearly rate at which carriers become chronic.", 0, 10),
        MosquitoBirths,
        new("muV", "Mosquitoes' yearly death rate.", 0.1, 365),
        new("pv", "Chance that biting a carrier infects a mosquito.", 0, 1),
        new("n", "People screened in a year for each chronic case.", 0, 1e6),
        new("alpha", "Share of the carriers found who are cured.", 0, 1),
    ];

    /// <summary>Nh: the equilibrium number of people, at which births and deaths balance.</summary>
    public double People => Rh / MuH;

    /// <summary>Nv: the equilibrium number of mosquitoes.</summary>
    public double Mosquitoes => Rv / MuV;

    public double MosquitoesPerPerson => Mosquitoes / People;

    /// <summary>
    /// The basic reproduction number R₀. Above 1 the disease persists. Screening does not enter it, because screening is proportional to
    /// the chronic cases and so vanishes at the disease-free equilibrium.
    /// </summary>
    public double ReproductionNumber => Math.Sqrt(ReproductionSquared(B, MosquitoesPerPerson).Value);

    /// <summary>The rates in the order of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<double> Values() => [Rh, MuH, Ph, B, Delta, Rv, MuV, Pv, N, Alpha];

    /// <summary>The defaults, with what the user has set in their place.</summary>
    /// <param name="defaults">Null for the thesis's.</param>
    public static FilariasisRates From(ModelParameters given, FilariasisRates? defaults = null)
    {
        double[] v = [.. Parameters.Zip((defaults ?? new()).Values(), (parameter, usual) => given.Number(parameter) ?? usual)];
        return new FilariasisRates(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]);
    }

    /// <summary>The square of the reproduction number, for b bites and m mosquitoes to a person.</summary>
    public Dual ReproductionSquared(Dual b, Dual m) => Ph * Pv / (MuV * (Delta + MuH)) * b * b * m;

    /// <summary>The right-hand sides of the five differential equations: each compartment's rate of change, per year.</summary>
    /// <param name="x">Susceptible people S, carriers A, chronic cases K, and susceptible and infected mosquitoes V and I.</param>
    public Dual[] Change(Dual[] x, double Nh)
    {
        var (S, A, K, V, I) = (x[0], x[1], x[2], x[3], x[4]);
        var infected = B * Ph / Nh * I * S;
        var cured = Alpha * N / Nh * A * K;
        var mosquitoesInfected = B * Pv / Nh * V * A;
        return
        [
            Rh + cured - infected - (MuH * S),
            infected - (Delta * A) - cured - (MuH * A),
            (Delta * A) - (MuH * K),
            Rv - mosquitoesInfected - (MuV * V),
            mosquitoesInfected - (MuV * I),
        ];
    }
}
