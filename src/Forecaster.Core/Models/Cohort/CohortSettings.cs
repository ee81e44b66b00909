using Forecaster.Core.Demography;

namespace Forecaster.Core.Models.Cohort;

/// <summary>The cohort model's parameters. A trend or rate that is null is estimated, and one that is set is held fixed.</summary>
internal sealed record CohortSettings(double FemaleShare, double? FertilityTrend, double? MortalityTrend, double? Migration)
{
    public const double MaxTrend = 0.1;
    public const double MaxMigration = 0.2;

    private static readonly Parameter FemaleShareParameter =
        new("femaleShare", "The share of births that are girls; 1/2.05 if not set.", 0.3, 0.7);
    private static readonly Parameter FertilityParameter =
        new("fertilityTrend", "Yearly change in fertility; -0.01 is 1% less.", -MaxTrend, MaxTrend);
    private static readonly Parameter MortalityParameter = new("mortalityTrend", "Yearly change in mortality.", -MaxTrend, MaxTrend);
    private static readonly Parameter MigrationParameter =
        new("migration", "Yearly net migrants over the population.", -MaxMigration, MaxMigration);

    public static IReadOnlyList<Parameter> Parameters { get; } =
        [FemaleShareParameter, FertilityParameter, MortalityParameter, MigrationParameter];

    public bool IsScenario => (FertilityTrend ?? MortalityTrend ?? Migration) is not null;

    public static CohortSettings From(ModelParameters parameters) => new(
        parameters.Number(FemaleShareParameter) ?? VitalRates.UsualFemaleShare,
        parameters.Number(FertilityParameter),
        parameters.Number(MortalityParameter),
        parameters.Number(MigrationParameter));
}
