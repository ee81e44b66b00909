using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>
/// Validates birth and death rates. The bounds are judgements beyond any rate on record, so they catch only a wrong unit or column.
/// </summary>
internal static class VitalRates
{
    /// <summary>Of all births, at 105 boys to 100 girls.</summary>
    public const double UsualFemaleShare = 1 / 2.05;

    public const int YoungestMother = 10;
    public const int OldestMother = 69;

    // A rate is deaths over years lived, so it can pass 1 where most people die within the year.
    private const int VeryOld = 80;
    private const double MaxDeathRateWhenVeryOld = 10;

    /// <summary>Why women of this age cannot bear so many children a year, or null if they can.</summary>
    public static string? FertilityFault(AgeGroup age, double rate) => rate switch
    {
        not (>= 0 and <= 1) =>
            $"{UserText.Number(rate)} births a woman a year at age {age} cannot be: the most is 1, so divide a rate per 1,000 by 1,000",
        > 0 when age.Last < YoungestMother || age.First > OldestMother =>
            $"there cannot be births at age {age}: mothers are from {YoungestMother} to {OldestMother}",
        _ => null,
    };

    /// <summary>Why people of this age cannot die at this yearly rate, or null if they can.</summary>
    public static string? MortalityFault(AgeGroup age, double rate)
    {
        if (!(rate >= 0 && rate <= (age.First < VeryOld ? 1 : MaxDeathRateWhenVeryOld)))
        {
            return $"{UserText.Number(rate)} deaths a person a year at age {age} cannot be: divide a rate per 1,000 by 1,000";
        }

        // Those who reach an open group live 1 / rate years more.
        return age.IsOpen() && age.First + (1 / rate) > Limits.Age
            ? $"a death rate of {UserText.Number(rate)} at age {age} cannot be: people would live past {Limits.Age}. "
                + "Where the group has few people, join it with the one before"
            : null;
    }
}
