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
    // The cap on the slope of the log death rate, by judgement. Adults' death rates grow by about a tenth with each year of age, so a
    // steeper slope between neighbouring groups is noise.
    private const double MaxSlope = 0.15;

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

            // Nobody would survive the group if a · m reached 1. The formulas for a suit moderate rates, so near that limit, or if a falls
            // outside the group, a constant hazard is assumed instead.
            a = a * m < 0.95 && a > 0 && a < n ? a : AtConstantRate(n, m);
            var q = Math.Min(n * m / (1 + ((n - a) * m)), 1 - 1e-12);
            rows[i] = new LifeTableRow(ages[i], m, l, q, l * (n - ((n - a) * q)));
            l *= 1 - q;
        }
    }

    public IReadOnlyList<LifeTableRow> Rows => rows;

    /// <summary>The life expectancy at the start of a row's age group. Null if the table has no open last group.</summary>
    public double? Expectancy(int row = 0) =>
        rows[^1].Age.IsOpen() ? rows.Skip(row).Sum(later => later.PersonYears) / rows[row].Survivors : null;

    /// <summary>The slope of the log death rate by age at a group, from its neighbours, for Greville's (1943) correction to a.</summary>
    public double Slope(int row) => Slope([.. rows.Select(one => one.Age)], [.. rows.Select(one => one.DeathRate)], row);

    private static double Slope(IReadOnlyList<AgeGroup> ages, IReadOnlyList<double> rates, int i)
    {
        // The first group is not used as a neighbour, because infant mortality is off the curve. Nor is an open group, which has no
        // midpoint.
        var below = i > 0 && ages[i - 1].First > 0 ? i - 1 : i;
        var above = i + 1 < ages.Count && !ages[i + 1].IsOpen() ? i + 1 : i;
        if (below == above || rates[below] == 0 || rates[above] == 0)
        {
            return 0;
        }

        var years = (ages[above].First + (ages[above].Width() / 2.0)) - (ages[below].First + (ages[below].Width() / 2.0));
        return Math.Clamp(Math.Log(rates[above] / rates[below]) / years, -MaxSlope, MaxSlope);
    }

    // The years lived in a group by those who die in it, under a constant hazard. A Taylor series is used for small rates, where the exact
    // form loses its digits to cancellation.
    private static double AtConstantRate(int n, double m) =>
        n * m < 1e-3 ? (n / 2.0) - (n * n * m / 12) : (1 / m) - (n / (Math.Exp(n * m) - 1));

    /// <summary>
    /// The years lived in a group of young children by those who die in it, or null for any other group. Ages 0 and 1-4 follow Coale and
    /// Demeny's formulas in the infant death rate, as given by Preston, Heuveline and Guillot (2001).
    /// </summary>
    private static double? InChildhood(AgeGroup age, double firstRate, Sex sex)
    {
        var m0 = Math.Min(firstRate, 0.107);
        return (age.First, age.Last, sex) switch
        {
            (0, 0, Sex.Female) => 0.053 + (2.800 * m0),
            (0, 0, _) => 0.045 + (2.684 * m0),
            (1, 4, Sex.Female) => 1.522 - (1.518 * m0),
            (1, 4, _) => 1.651 - (2.816 * m0),

            // This formula is a judgement. Infants are over four fifths of the deaths under five where those are rare, and about half where
            // they are common.
            (0, 4, _) => Math.Min(0.5 + (18 * firstRate), 1.4),
            _ => null,
        };
    }
}
