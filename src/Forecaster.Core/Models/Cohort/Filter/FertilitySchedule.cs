using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>Turns an office's table of fertility rates by age group into age-specific fertility rates by single year of age.</summary>
internal static class FertilitySchedule
{
    public const string Indicator = "fertility-rate";

    // Tables differ in where they start and stop, but one without these ages has lost a row.
    private const int FirstNeeded = 20;
    private const int LastNeeded = 39;

    /// <summary>The year's births per woman at each single age. Null if the year has no fertility rates.</summary>
    /// <exception cref="InputException">Groups are missing or overlap, or a rate cannot be.</exception>
    public static double[]? Of(YearCounts counts)
    {
        // A rate for all ages together, such as a total fertility rate, may stand beside the table. It is not read.
        var given = counts.Of(Indicator).ToArray();
        var rates = given.Where(count => count.Age is not null).OrderBy(count => count.Age?.First).ToList();
        if (given.Length == 0)
        {
            return null;
        }

        if (Fault(rates) is { } fault)
        {
            throw new InputException($"{Indicator} of {counts.Year}: {fault}");
        }

        // An end group, such as 0-14 or 50+, has its births placed at the ages nearest to the other groups.
        var groups =
            from rate in rates
            where rate.Value > 0
            let age = rate.Age.GetValueOrDefault()
            let first = Math.Max(age.First, VitalRates.YoungestMother)
            let last = Math.Min(age.Last ?? first + 4, VitalRates.OldestMother)
            select (first, last, rate.Value * (last - first + 1));
        return Graduation.Split([.. groups], [.. Enumerable.Repeat(1.0, Ages)]);
    }

    private static string? Fault(List<Count> rates)
    {
        var ages = rates.ConvertAll(rate => rate.Age.GetValueOrDefault());
        return ages.Count == 0 ? "it must be by the mother's age"
            : rates.Exists(rate => rate.Sex == Sex.Male) ? "it is by the mother's age, so its sex is female or left out"
            : ages[0].First > FirstNeeded ? AgeGroups.Missing(FirstNeeded, ages[0].First - 1)
            : AgeGroups.SequenceFault(ages)
                ?? (ages[^1].Last is int last and < LastNeeded ? AgeGroups.Missing(last + 1, LastNeeded) : null)
                ?? ages.Zip(rates, (age, rate) => VitalRates.FertilityFault(age, rate.Value)).FirstOrDefault(fault => fault is not null);
    }
}
