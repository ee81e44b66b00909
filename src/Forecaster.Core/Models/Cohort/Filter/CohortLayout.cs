using Forecaster.Contracts;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// The indices of the cohort filter's state: females and then males by single year of age, followed by the states of fertility, mortality
/// and migration.
/// </summary>
internal static class CohortLayout
{
    /// <summary>The open age group, which includes everybody older.</summary>
    public const int OpenAge = 100;
    public const int Ages = OpenAge + 1;
    public const int People = 2 * Ages;

    /// <summary>The log of the ratio of fertility to that of the latest table.</summary>
    public const int Fertility = People;
    public const int FertilityTrend = People + 1;

    /// <summary>The log of the ratio of mortality to that of the latest table, at an age whose sensitivity is 1.</summary>
    public const int Mortality = People + 2;
    public const int MortalityTrend = People + 3;

    /// <summary>How the region departs from the built-in life table: at the oldest ages, and in men's excess over women's.</summary>
    public const int OldMortality = People + 4;
    public const int MaleMortality = People + 5;

    /// <summary>The yearly net migration rate, as the sum of a persistent part and a transient part.</summary>
    public const int PersistentMigration = People + 6;
    public const int TransientMigration = People + 7;

    /// <summary>The first of the states, one for each knot, for the region's departure from the standard migration by age.</summary>
    public const int MigrationByAge = People + 8;
    public const int Knots = 16;

    /// <summary>The first of the states, one for each knot, for men's excess of migration over women's.</summary>
    public const int MaleMigration = MigrationByAge + Knots;
    public const int MaleKnots = 5;

    /// <summary>The number of states. With any more, a stored state would exceed 60 KB.</summary>
    public const int Size = MaleMigration + MaleKnots;

    /// <summary>A runaway population stops here, which keeps its arithmetic finite.</summary>
    public const double MostPeople = 1000 * Limits.Value;

    public static IReadOnlyList<Sex> Sexes { get; } = [Sex.Female, Sex.Male];

    public static int[] Everybody { get; } = [.. Enumerable.Range(0, People)];

    public static int Cell(Sex sex, int age) => ((int)sex * Ages) + age;
}
