namespace Forecaster.Core.Models.Cohort;

/// <summary>What the cohort model assumes before it has seen a region. Deviations are relative, and a step is a year.</summary>
internal static class CohortNoise
{
    public const double FertilityDeviation = 0.03;
    public const double FertilityStep = 0.02;
    public const double FertilityTrendDeviation = 0.015;
    public const double FertilityTrendKept = 0.92;

    public const double MortalityDeviation = 0.04;
    public const double MortalityStep = 0.02;
    public const double UsualMortalityTrend = -0.015;
    public const double MortalityTrendDeviation = 0.008;
    public const double MortalityTrendKept = 0.97;

    public const double LastingMigrationKept = 0.97;
    public const double PassingMigrationKept = 0.6;

    /// <summary>A university or a retirement coast outlasts a boom.</summary>
    public const double MigrationAtAgeKept = 0.995;

    /// <summary>Against the deviation of the lasting migration.</summary>
    public const double MaleMigrationShare = 0.3;

    /// <summary>Moves in and out over the population. Chance in them, as in births and deaths, is what moves a small place.</summary>
    public const double Turnover = 0.1;

    /// <summary>The step of one cohort that nothing else explains.</summary>
    public const double SingleCohortStep = 0.006;

    /// <summary>The variance that a year adds to a cohort of nobody, so that an empty place can fill.</summary>
    public const double EmptyCohort = 0.002;

    /// <summary>Of a single age that is known only as part of a wider group.</summary>
    public const double WithinGroup = 0.06;

    public const double TotalError = 0.0002;
    public const double GroupError = 0.001;
    public const double RateError = 0.01;

    /// <summary>Of the lasting net migration rate. Small places move more, for their size, than large ones.</summary>
    public static double Migration(double people) => 0.003 * Math.Pow(Math.Max(people, 100) / 1e7, -0.12);

    /// <summary>Of the passing rate. In a hamlet that is most of what moves, and in a country the smaller part.</summary>
    public static double Passing(double people) => 0.0018 * Math.Pow(Math.Max(people, 100) / 1e7, -0.2);

    /// <summary>Of the rate at one age. A town can gain or lose a tenth of its 20-year-olds in a year, and a country cannot.</summary>
    public static double MigrationAtAge(double people) => 0.0025 * Math.Pow(Math.Max(people, 5000) / 1e7, -0.25);

    /// <summary>The variance of the step that keeps a damped quantity at its deviation.</summary>
    public static double StepVariance(double deviation, double kept) => deviation * deviation * (1 - (kept * kept));
}
