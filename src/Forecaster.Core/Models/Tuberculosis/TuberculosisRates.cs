using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Models.Tuberculosis;

/// <summary>
/// The yearly rates of Ngatini and Indriyani (2022), for the healthy N₁ and the ill N₂. Null is a rate that is not given.
/// <code>
/// N₁′ = (1 + g₁ − α₁) N₁ + α₂ N₂        N₂′ = (1 + g₂ − α₂) N₂ + α₁ N₁
/// </code>
/// Each g is the paper's λ + b − d, since immigration, births and deaths act only through that sum.
/// </summary>
/// <param name="Infection">α₁: the share of the healthy who fall ill in a year.</param>
/// <param name="Recovery">α₂: the share of the ill who recover in a year.</param>
/// <param name="HealthyGrowth">g₁: the net growth rate of the healthy.</param>
/// <param name="IllGrowth">
/// g₂: the net growth rate of the ill. Counts cannot distinguish it from recovery, so it is never estimated.
/// </param>
internal sealed record TuberculosisRates(double? Infection, double? Recovery, double? HealthyGrowth, double IllGrowth)
{
    private static readonly Parameter InfectionParameter = new("infection", "Share of the healthy who fall ill in a year (α₁).", 0, 1);
    private static readonly Parameter RecoveryParameter = new("recovery", "Share of the ill who recover in a year (α₂).", 0, 1);

    private static readonly Parameter HealthyGrowthParameter =
        new("healthyGrowth", "Immigration and births less deaths, for each healthy person (λ₁ + b₁ − d₁).", -0.5, 0.5);

    private static readonly Parameter IllGrowthParameter = new("illGrowth", "The same for each ill person (λ₂ + b₂ − d₂).", -1, 0.5);

    public static IReadOnlyList<Parameter> Parameters { get; } =
        [InfectionParameter, RecoveryParameter, HealthyGrowthParameter, IllGrowthParameter];

    /// <summary>The rates behind the paper's matrix, [[1.13, 0.00042], [0.0003, 0.6]].</summary>
    public static TuberculosisRates Published { get; } = new(0.0003, 0.00042, 0.1303, -0.39958);

    public static TuberculosisRates Unknown { get; } = new(null, null, null, 0);

    /// <summary>The matrix that advances (N₁, N₂) by one year. A rate that is not given counts as 0.</summary>
    public Matrix<double> Matrix => Matrix<double>.Build.DenseOfRowArrays(
        [1 + (HealthyGrowth ?? 0) - (Infection ?? 0), Recovery ?? 0],
        [Infection ?? 0, 1 + IllGrowth - (Recovery ?? 0)]);

    /// <summary>These rates, with those that the user has set in their place.</summary>
    /// <exception cref="InputException">More people would leave a compartment than are in it.</exception>
    public TuberculosisRates With(ModelParameters parameters)
    {
        var rates = new TuberculosisRates(
            parameters.Number(InfectionParameter) ?? Infection,
            parameters.Number(RecoveryParameter) ?? Recovery,
            parameters.Number(HealthyGrowthParameter) ?? HealthyGrowth,
            parameters.Number(IllGrowthParameter) ?? IllGrowth);
        Check(InfectionParameter, rates.Infection, HealthyGrowthParameter, rates.HealthyGrowth ?? 0);
        Check(RecoveryParameter, rates.Recovery, IllGrowthParameter, rates.IllGrowth);
        return rates;
    }

    private static void Check(Parameter leaving, double? rate, Parameter growing, double growth)
    {
        if (rate > 1 + growth + 1e-12)
        {
            throw new InputException(
                $"{leaving.Name} must be at most 1 + {growing.Name}, or more people would leave than there are; "
                + $"they are {UserText.Number(rate.Value)} and {UserText.Number(growth)}");
        }
    }
}
