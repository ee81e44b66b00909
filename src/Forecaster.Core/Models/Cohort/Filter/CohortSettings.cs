using Forecaster.Core.Demography;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The cohort model's parameters. A trend or rate that is set applies from the origin on. The past is always estimated from the counts.
/// </summary>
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

    private static readonly Parameter CountDateParameter = new(
        "countedAt",
        "When people are counted, against the year of the births and deaths; year-end if not set.",
        "year-end", "year-start", "mid-year");

    public static IReadOnlyList<Parameter> Parameters { get; } =
        [FemaleShareParameter, FertilityParameter, MortalityParameter, MigrationParameter, CountDateParameter];

    public CountDate CountedAt { get; init; }

    public KnownRates Known => (FertilityTrend is null ? 0 : KnownRates.FertilityTrend)
        | (MortalityTrend is null ? 0 : KnownRates.MortalityTrend) | (Migration is null ? 0 : KnownRates.Migration);

    public bool SetsRates => Known != KnownRates.None;

    /// <summary>The same with every trend and rate left to the model.</summary>
    public CohortSettings WithoutRates => this with { FertilityTrend = null, MortalityTrend = null, Migration = null };

    public static CohortSettings From(ModelParameters parameters) => new(
        parameters.Number(FemaleShareParameter) ?? VitalRates.UsualFemaleShare,
        parameters.Number(FertilityParameter),
        parameters.Number(MortalityParameter),
        parameters.Number(MigrationParameter))
    {
        CountedAt = parameters.Word(CountDateParameter) switch
        {
            "year-start" => CountDate.YearStart,
            "mid-year" => CountDate.MidYear,
            _ => CountDate.YearEnd,
        },
    };

    /// <summary>Takes from a region above the trends and rates that are not set here.</summary>
    public CohortSettings Under(CohortSettings above) => this with
    {
        FertilityTrend = FertilityTrend ?? above.FertilityTrend,
        MortalityTrend = MortalityTrend ?? above.MortalityTrend,
        Migration = Migration ?? above.Migration,
    };
}
