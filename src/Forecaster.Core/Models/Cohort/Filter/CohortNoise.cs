namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The cohort model's priors and noise. Standard deviations are relative. A name that ends in Deviation is that of a prior, one in Step is
/// that of a year's process noise, and one in Damping is an AR(1) coefficient. Every value is a judgement, and none comes from
/// tests/Forecaster.Tuner. Most were chosen with the panels that docs/age-structure.md lists in view, which flatters the scores there.
/// </summary>
internal static class CohortNoise
{
    public const double FertilityDeviation = 0.03;
    public const double FertilityStep = 0.02;
    public const double FertilityTrendDeviation = 0.015;
    public const double FertilityTrendDamping = 0.91;

    /// <summary>Where fertility is high, the mean of its trend is this much lower, and its standard deviation this much larger.</summary>
    public const double FertilityDecline = 0.01;

    public const double MortalityDeviation = 0.04;
    public const double MortalityStep = 0.0125;
    public const double UsualMortalityTrend = -0.015;
    public const double MortalityTrendDeviation = 0.008;
    public const double MortalityTrendDamping = 0.97;

    /// <summary>The standard deviations for a region with no tables of rates, whose levels are guessed from one table of people.</summary>
    public const double GuessedFertility = 0.08;
    public const double GuessedFertilityStep = 0.07;
    public const double GuessedMortality = 0.2;
    public const double GuessedOldMortality = 0.08;
    public const double GuessedMaleMortality = 0.1;

    public const double PersistentMigrationDamping = 0.99;
    public const double TransientMigrationDamping = 0.7;

    /// <summary>Migration by age is hardly damped, because a university or a retirement coast outlasts a boom.</summary>
    public const double MigrationAtAgeDamping = 0.996;

    /// <summary>The standard deviation of men's excess migration at an age, as a multiple of that of both sexes' migration.</summary>
    public const double MaleMigrationShare = 0.125;

    /// <summary>
    /// Gross migration: the yearly moves in and out, over the population. Poisson noise in them, as in births and deaths, is most of what
    /// changes a small place.
    /// </summary>
    public const double Turnover = 0.045;

    /// <summary>The process noise of a single cohort, for what no other state explains.</summary>
    public const double SingleCohortStep = 0.008;

    /// <summary>The process noise of a single cohort of children, who come in waves with their families.</summary>
    public const double ChildCohortStep = 0.018;

    /// <summary>The variance that a year adds to a cohort of nobody, so that an empty place can fill.</summary>
    public const double EmptyCohort = 0.002;

    /// <summary>The standard deviation of a single age that is known only as part of a wider group.</summary>
    public const double WithinGroup = 0.06;

    /// <summary>How much neighbouring cohorts differ, for each year of age between them, where nobody moves.</summary>
    public const double BirthWaves = 0.03;

    /// <summary>The measurement noise of a total, of a group, and of the level of a table of rates.</summary>
    public const double TotalError = 0.0002;
    public const double GroupError = 0.001;
    public const double RateError = 0.01;

    /// <summary>How far a year's births and deaths scatter about their rates' trend, beyond chance. Deaths have hard winters.</summary>
    public const double BirthsScatter = 0.015;
    public const double DeathsScatter = 0.025;

    /// <summary>The variance of a year's births or deaths about their expected number: Poisson noise, and the year's own scatter.</summary>
    public static double EventVariance(double expected, double scatter) => 0.1 + expected + Math.Pow(scatter * expected, 2);

    /// <summary>The standard deviation of the persistent net migration rate. Small places vary more for their size.</summary>
    public static double PersistentMigrationDeviation(double people) => 0.003 * Math.Pow(Math.Max(people, 100) / 1e7, -0.04);

    /// <summary>
    /// The standard deviation of the transient net migration rate. It dominates in a hamlet, and is the smaller part in a country.
    /// </summary>
    public static double TransientMigrationDeviation(double people) => 0.0018 * Math.Pow(Math.Max(people, 100) / 1e7, -0.2);

    /// <summary>
    /// The standard deviation of the migration rate at a knot. A town can gain or lose a tenth of its 20-year-olds in a year, and a country
    /// cannot. It stops growing below the size of a town, so that a village's few moves do not set its pattern. The errors of closely
    /// spaced knots average out, so each of those gets a larger one.
    /// </summary>
    public static double KnotMigrationDeviation(Knots knots, int knot, double people) =>
        0.005 * Math.Pow(Math.Max(people, 70_000) / 1e7, -0.29) * AgePatterns.Mobility(knots.Age(knot) + 1)
        * Math.Sqrt(Math.Max(5 / knots.Spacing(knot), 1));

    /// <summary>
    /// The part of a cohort that a year replaces, at a mobility of 1. Its places at work, in college and in housing go to newcomers,
    /// so that in a district an age tends to keep its size. A country has no such pool of neighbours.
    /// </summary>
    public static double Replacement(double people) => 0.027 / (1 + (people / 3e6));

    /// <summary>The process noise variance that gives an AR(1) process this stationary standard deviation.</summary>
    public static double StepVariance(double deviation, double damping) => deviation * deviation * (1 - (damping * damping));
}
