using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>One age group of a life table, for one birth.</summary>
/// <param name="DeathRate">m: deaths over years lived.</param>
/// <param name="Survivors">l: the share of births that reach the group.</param>
/// <param name="DeathProbability">q: the share of those who die in it.</param>
/// <param name="PersonYears">L: the years lived in it.</param>
internal sealed record LifeTableRow(AgeGroup Age, double DeathRate, double Survivors, double DeathProbability, double PersonYears);

/// <summary>
/// A period life table from death rates. With a the years lived in a group of n years by those who die in it:
/// <code>
/// q = n m / (1 + (n − a) m)     L = n l − (n − a) q l     and in the open last group, L = l / m
/// </code>
/// </summary>
internal sealed class LifeTable
{
    // Adults' death rates grow by about a tenth with each year of age. A steeper slope between neighbours is noise.
    private const double SteepestSlope = 0.15;

    private readonly LifeTableRow[] rows;

    /// <param name="ages">From 0, youngest first. Only with an open last group is there a life expectancy.</param>
    /// <exception cref="InputException">Ages are missing or overlap, or a rate cannot be.</exception>
    public LifeTable(IReadOnlyList<AgeGroup> ages, IReadOnlyList<double> rates, Sex sex)
    {
        var fault = (ages[0].First > 0 ? $"{AgeGroups.Missing(0, ages[0].First - 1)}: death rates start at birth" : null)
            ?? AgeGroups.SequenceFault(ages)
            ?? ages.Zip(rates, VitalRates.MortalityFault).FirstOrDefault(one => one is not null);
        rows = fault is null ? new LifeTableRow[ages.Count] : throw new InputException(fault);

        var l = 1.0;
        for (var i = 0; i < rows.Length; i++)
        {
            var m = rates[i];
            if (ages[i].IsOpen())
            {
                rows[i] = new LifeTableRow(ages[i], m, l, 1, l / m);
                break;
            }

            var n = ages[i].Width();
            var a = InChildhood(ages[i], rates[0], sex) ?? (AtConstantRate(n, m) + (n * n / 12.0 * Slope(ages, rates, i)));

            // At a m = 1 nobody would be left. The corrections are for moderate rates, and give way well before that.
            a = a * m < 0.95 && a > 0 && a < n ? a : AtConstantRate(n, m);
            var q = Math.Min(n * m / (1 + ((n - a) * m)), 1 - 1e-12);
            rows[i] = new LifeTableRow(ages[i], m, l, q, l * (n - ((n - a) * q)));
            l *= 1 - q;
        }
    }

    public IReadOnlyList<LifeTableRow> Rows => rows;

    /// <summary>The years left, on average, to those who reach a row's age. Null where the table stops short of old age.</summary>
    public double? Expectancy(int row = 0) =>
        rows[^1].Age.IsOpen() ? rows.Skip(row).Sum(later => later.PersonYears) / rows[row].Survivors : null;

    /// <summary>How fast the logarithm of the death rate grows with age around a group, from its neighbours (Greville).</summary>
    public double Slope(int row) => Slope([.. rows.Select(one => one.Age)], [.. rows.Select(one => one.DeathRate)], row);

    private static double Slope(IReadOnlyList<AgeGroup> ages, IReadOnlyList<double> rates, int i)
    {
        // Infancy says nothing of the slope beside it, and an open group has no middle.
        var below = i > 0 && ages[i - 1].First > 0 ? i - 1 : i;
        var above = i + 1 < ages.Count && !ages[i + 1].IsOpen() ? i + 1 : i;
        if (below == above || rates[below] == 0 || rates[above] == 0)
        {
            return 0;
        }

        var years = (ages[above].First + (ages[above].Width() / 2.0)) - (ages[below].First + (ages[below].Width() / 2.0));
        return Math.Clamp(Math.Log(rates[above] / rates[below]) / years, -SteepestSlope, SteepestSlope);
    }

    // The series is for small rates, where the exact form is a difference of two huge numbers.
    private static double AtConstantRate(int n, double m) =>
        n * m < 1e-3 ? (n / 2.0) - (n * n * m / 12) : (1 / m) - (n / (Math.Exp(n * m) - 1));

    /// <summary>Children who die do so early. Ages 0 and 1-4 follow Coale and Demeny's rules in the infant death rate.</summary>
    private static double? InChildhood(AgeGroup age, double firstRate, Sex sex)
    {
        var m0 = Math.Min(firstRate, 0.107);
        return (age.First, age.Last, sex) switch
        {
            (0, 0, Sex.Female) => 0.053 + (2.800 * m0),
            (0, 0, _) => 0.045 + (2.684 * m0),
            (1, 4, Sex.Female) => 1.522 - (1.518 * m0),
            (1, 4, _) => 1.651 - (2.816 * m0),

            // Infants are over four fifths of the deaths under five where those are rare, and about half where they are common.
            (0, 4, _) => Math.Min(0.5 + (18 * firstRate), 1.4),
            _ => null,
        };
    }
}
