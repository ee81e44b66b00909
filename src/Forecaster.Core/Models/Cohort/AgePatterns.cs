namespace Forecaster.Core.Models.Cohort;

/// <summary>How migration and gains in survival are spread over the ages, until a region's own tables say more.</summary>
internal static class AgePatterns
{
    // Close together where people leave home, study and start work.
    private static readonly int[] KnotAges = [0, 10, 15, 17, 18, 19, 20, 21, 22, 23, 25, 28, 33, 45, 65, CohortLayout.OpenAge + 1];

    // Rogers and Castro's form: a floor, children who move with their parents, and a peak in the early twenties.
    private static readonly double[] MobilityByAge =
    [
        .. Enumerable.Range(0, CohortLayout.Ages)
            .Select(age => 0.25 + Math.Exp(-0.1 * age) + (4.5 * Math.Exp((-0.1 * (age - 20)) - Math.Exp(-0.4 * (age - 20))))),
    ];

    /// <summary>The net migration rate at an age, against about 1 for a whole population.</summary>
    public static double Mobility(int age) => MobilityByAge[age];

    /// <summary>How far a region's rate may be from the usual at a knot. Close knots average out, so each gets more room.</summary>
    public static double RoomAtKnot(int knot)
    {
        var spacing = (KnotAges[Math.Min(knot + 1, KnotAges.Length - 1)] - KnotAges[Math.Max(knot - 1, 0)]) / 2.0;
        return Mobility(Math.Min(KnotAges[knot], CohortLayout.OpenAge)) * Math.Sqrt(Math.Max(5 / spacing, 1));
    }

    /// <summary>The knot at or below an age, and how far the age is on the way to the next, from 0 to 1.</summary>
    public static (int Knot, double Along) Between(int age)
    {
        var knot = 0;
        while (KnotAges[knot + 1] <= age)
        {
            knot++;
        }

        return (knot, (double)(age - KnotAges[knot]) / (KnotAges[knot + 1] - KnotAges[knot]));
    }

    /// <summary>Lee and Carter's b(x): when mortality falls, children's falls fastest and that of the very old hardly at all.</summary>
    public static double Sensitivity(int age) => age switch
    {
        < 20 => 2.4 - (0.065 * age),
        < 75 => 1.1,
        _ => 1.1 - (0.035 * (age - 75)),
    };
}
