namespace Forecaster.Core.Models.Cohort;

/// <summary>How migration and gains in survival are spread over the ages, until a region's own tables say more.</summary>
internal static class AgePatterns
{
    /// <summary>The mobility of the old.</summary>
    public const double LeastMobility = 0.25;

    // Rogers and Castro's form: a floor, children who move with their parents, and a peak in the early twenties.
    private static readonly double[] MobilityByAge =
    [
        .. Enumerable.Range(0, CohortLayout.Ages)
            .Select(age => LeastMobility + Math.Exp(-0.1 * age) + (4.5 * Math.Exp((-0.1 * (age - 20)) - Math.Exp(-0.4 * (age - 20))))),
    ];

    /// <summary>Close together where people leave home, study and start work.</summary>
    public static Knots Migration { get; } = new(0, 6, 13, 16, 18, 19, 20, 22, 24, 27, 31, 37, 50, 62, 75, CohortLayout.Ages);

    public static Knots MaleMigration { get; } = new(15, 19, 23, 30, CohortLayout.Ages);

    /// <summary>The net migration rate at an age, against about 1 for a whole population.</summary>
    public static double Mobility(int age) => MobilityByAge[Math.Min(age, CohortLayout.OpenAge)];

    /// <summary>Lee and Carter's b(x): when mortality falls, children's falls fastest and that of the very old hardly at all.</summary>
    public static double Sensitivity(int age) => age switch
    {
        < 20 => 2.4 - (0.065 * age),
        < 75 => 1.1,
        _ => 1.1 - (0.035 * (age - 75)),
    };

    /// <summary>How far an age counts as one of the oldest, from 0 at 60 to 1 at 85.</summary>
    public static double Oldness(int age) => Math.Clamp((age - 60) / 25.0, 0, 1);
}
