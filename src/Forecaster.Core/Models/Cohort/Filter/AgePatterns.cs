namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// Standard age patterns of migration and of mortality decline, which apply until a region's own tables correct them. The forms are from
/// the literature, and the coefficients are judgements.
/// </summary>
internal static class AgePatterns
{
    /// <summary>The constant term of the migration schedule, which is about all that is left in old age.</summary>
    public const double MinMobility = 0.25;

    // A model migration schedule in the form of Rogers and Castro (1981): a constant, children who move with their parents, and a
    // labour-force peak in the early twenties.
    private static readonly double[] MobilityByAge =
    [
        .. Enumerable.Range(0, CohortLayout.Ages)
            .Select(age => MinMobility + Math.Exp(-0.1 * age) + (4.5 * Math.Exp((-0.1 * (age - 20)) - Math.Exp(-0.4 * (age - 20))))),
    ];

    /// <summary>The knots of the region's own migration by age. They are closest where people leave home, study and start work.</summary>
    public static Knots Migration { get; } = new(0, 6, 13, 16, 18, 19, 20, 22, 24, 27, 31, 37, 50, 62, 75, CohortLayout.Ages);

    public static Knots MaleMigration { get; } = new(15, 19, 23, 30, CohortLayout.Ages);

    /// <summary>The relative migration rate at an age, on a scale where a whole population averages about 1.</summary>
    public static double Mobility(int age) => MobilityByAge[Math.Min(age, CohortLayout.OpenAge)];

    /// <summary>
    /// The b(x) of Lee and Carter (1992): how much the log death rate at an age moves with the overall level of mortality. When mortality
    /// falls, that of children falls fastest, and that of the very old hardly at all.
    /// </summary>
    public static double Sensitivity(int age) => age switch
    {
        < 20 => 2.4 - (0.065 * age),
        < 75 => 1.1,
        _ => 1.1 - (0.035 * (age - 75)),
    };

    /// <summary>The loading of an age on the old-age mortality state, rising from 0 at age 60 to 1 at 85.</summary>
    public static double OldAgeLoading(int age) => Math.Clamp((age - 60) / 25.0, 0, 1);
}
