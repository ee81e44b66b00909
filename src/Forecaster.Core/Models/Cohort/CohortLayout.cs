using Forecaster.Contracts;

namespace Forecaster.Core.Models.Cohort;

/// <summary>Where things are in the filter's state: females and then males by single year of age, then what moves them.</summary>
internal static class CohortLayout
{
    /// <summary>This age takes in everybody older.</summary>
    public const int OpenAge = 100;
    public const int Ages = OpenAge + 1;
    public const int People = 2 * Ages;

    /// <summary>The logarithm of fertility over that of the latest table.</summary>
    public const int Fertility = People;
    public const int FertilityTrend = People + 1;

    /// <summary>The same for mortality, at an age of average sensitivity.</summary>
    public const int Mortality = People + 2;
    public const int MortalityTrend = People + 3;

    /// <summary>How the region departs from the built-in life table: at the oldest ages, and in men's excess over women's.</summary>
    public const int OldMortality = People + 4;
    public const int MaleMortality = People + 5;

    /// <summary>Yearly net migrants over the population: a part that lasts, and a part that passes.</summary>
    public const int LastingMigration = People + 6;
    public const int PassingMigration = People + 7;

    /// <summary>The first of the region's own departures from the usual migration by age, one for each knot.</summary>
    public const int MigrationByAge = People + 8;
    public const int Knots = 16;

    /// <summary>The same for men's excess over women's.</summary>
    public const int MaleMigration = MigrationByAge + Knots;
    public const int MaleKnots = 5;

    /// <summary>Any more, and a stored state would pass 60 KB.</summary>
    public const int Size = MaleMigration + MaleKnots;

    public static IReadOnlyList<Sex> Sexes { get; } = [Sex.Female, Sex.Male];

    public static int[] Everybody { get; } = [.. Enumerable.Range(0, People)];

    public static int Cell(Sex sex, int age) => ((int)sex * Ages) + age;
}
