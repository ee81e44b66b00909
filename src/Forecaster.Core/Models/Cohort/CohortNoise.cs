namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// What the cohort model assumes before it has seen a region. Deviations are relative, and a step is a year.
/// docs/age-structure.md says how the constants were chosen.
/// </summary>
internal static class CohortNoise
{
    public const double FertilityDeviation = 0.03;
    public const double FertilityStep = 0.02;
    public const double FertilityTrendDeviation = 0.015;
    public const double FertilityTrendKept = 0.91;

    /// <summary>Where fertility is high, its trend is this much lower, and this much less sure.</summary>
    public const double FertilityDecline = 0.01;

    public const double MortalityDeviation = 0.04;
    public const double MortalityStep = 0.0125;
    public const double UsualMortalityTrend = -0.015;
    public const double MortalityTrendDeviation = 0.008;
    public const double MortalityTrendKept = 0.97;

    /// <summary>Of levels that were guessed from one table of people, with no rates.</summary>
    public const double GuessedFertility = 0.08;
    public const double GuessedFertilityStep = 0.07;
    public const double GuessedMortality = 0.2;
    public const double GuessedOldMortality = 0.08;
    public const double GuessedMaleMortality = 0.1;

    public const double LastingMigrationKept = 0.99;
    public const double PassingMigrationKept = 0.7;

    /// <summary>A university or a retirement coast outlasts a boom.</summary>
    public const double MigrationAtAgeKept = 0.996;

    /// <summary>Against the deviation of both sexes' migration at an age.</summary>
    public const double MaleMigrationShare = 0.125;

    /// <summary>Moves in and out over the population. Chance in them, as in births and deaths, is what moves a small place.</summary>
    public const double Turnover = 0.045;

    /// <summary>The step of one cohort that nothing else explains.</summary>
    public const double SingleCohortStep = 0.008;

    /// <summary>The same for children, who come in waves with their families.</summary>
    public const double ChildCohortStep = 0.018;

    /// <summary>The variance that a year adds to a cohort of nobody, so that an empty place can fill.</summary>
    public const double EmptyCohort = 0.002;

    /// <summary>Of a single age that is known only as part of a wider group.</summary>
    public const double WithinGroup = 0.06;

    /// <summary>How much neighbouring cohorts differ, for each year of age between them, where nobody moves.</summary>
    public const double BirthWaves = 0.03;

    public const double TotalError = 0.0002;
    public const double GroupError = 0.001;
    public const double RateError = 0.01;

    /// <summary>Of the lasting net migration rate. Small places move more, for their size, than large ones.</summary>
    public static double Migration(double people) => 0.003 * Math.Pow(Math.Max(people, 100) / 1e7, -0.04);

    /// <summary>Of the passing rate. In a hamlet that is most of what moves, and in a country the smaller part.</summary>
    public static double Passing(double people) => 0.0018 * Math.Pow(Math.Max(people, 100) / 1e7, -0.2);

    /// <summary>
    /// Of the rate at a knot. A town can gain or lose a tenth of its 20-year-olds in a year, and a country cannot. A village gets
    /// no more room than a town, so its few moves teach less. Close knots average out, so each gets more.
    /// </summary>
    public static double MigrationAt(Knots knots, int knot, double people) =>
        0.005 * Math.Pow(Math.Max(people, 70_000) / 1e7, -0.29) * AgePatterns.Mobility(knots.Age(knot) + 1)
        * Math.Sqrt(Math.Max(5 / knots.Spacing(knot), 1));

    /// <summary>
    /// The part of a cohort that a year replaces, at a mobility of 1. Its places at work, in college and in housing go to newcomers,
    /// so that in a district an age tends to keep its size. A country has no such pool of neighbours.
    /// </summary>
    public static double Replacement(double people) => 0.027 / (1 + (people / 3e6));

    /// <summary>The variance of the step that keeps a damped quantity at its deviation.</summary>
    public static double StepVariance(double deviation, double kept) => deviation * deviation * (1 - (kept * kept));
}
