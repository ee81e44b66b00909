using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>One age group of women.</summary>
/// <param name="Width">The group's width in years. An open group takes that of the group before it, which fixes its midpoint.</param>
/// <param name="PersonYears">ₙLₓ / l₀: the years lived in the group, for one birth.</param>
/// <param name="Maternity">Daughters per woman per year.</param>
/// <param name="Women">NaN where the table gives none.</param>
internal sealed record AgeRow(AgeGroup Age, int Width, double PersonYears, double Maternity, double Women)
{
    public double Midpoint => Age.First + (Width / 2.0);

    /// <summary>The net maternity φ: the daughters borne in this group, for each girl born.</summary>
    public double NetMaternity => PersonYears * Maternity;

    /// <summary>The yearly births of which these women are the survivors, by reverse survival.</summary>
    public double PastBirths => PersonYears > 0 ? Women / PersonYears : 0;
}

/// <summary>A valid table of women's survival and childbearing by age.</summary>
internal sealed class AgeTable
{
    private static readonly double[] UsualRadixes = [1, 100, 1_000, 10_000, 100_000, 1_000_000];

    // A radix is ruled out if it implies that less than this share of births is alive in the first group. It is a judgement.
    private const double MinSurvivors = 0.25;

    // The relative tolerance for rounding in a printed table, where a flat stretch of survival can rise in its last digit.
    private const double RoundingTolerance = 1e-5;

    /// <param name="femaleShare">The share of births that are girls.</param>
    /// <exception cref="InputException">A column or group is missing, groups overlap, or a rate cannot be.</exception>
    public AgeTable(AgeColumns columns, double femaleShare)
    {
        var ages = columns.Ages;
        if ((AgeGroups.SequenceFault(ages) ?? WidthFault(ages)) is { } fault)
        {
            throw new InputException(fault);
        }

        LifeTable = columns.PersonYears is null && columns.Mortality() is { } rates ? new LifeTable(ages, rates, Sex.Female) : null;
        var personYears = LifeTable?.Rows.Select(row => row.PersonYears).ToList() ?? PerBirth(columns);
        var maternity = MaternityOf(columns, femaleShare);
        Rows =
            [.. ages.Select((age, i) => new AgeRow(age, WidthAt(ages, i), personYears[i], maternity[i], columns.Women?[i] ?? double.NaN))];
        HasWomenFromBirth = ages[0].First == 0 && Rows.Sum(row => row.Women) > 0;
        if (!Rows.Any(row => row.NetMaternity > 0))
        {
            throw new InputException("there are no births at any age that women live to, so the population has no rate of growth");
        }
    }

    public IReadOnlyList<AgeRow> Rows { get; }

    /// <summary>Null where the person-years were given.</summary>
    public LifeTable? LifeTable { get; }

    /// <summary>Whether the table runs from birth to an open last group.</summary>
    public bool HasEveryAge => Rows[0].Age.First == 0 && Rows[^1].Age.IsOpen();

    /// <summary>Whether the table starts at birth, and gives women in every group.</summary>
    public bool HasWomenFromBirth { get; }

    /// <summary>The width of the widest group, 1 or 5 years, which is the length of a projection step.</summary>
    public int Step => Rows.Any(row => row.Width > 1) ? 5 : 1;

    /// <summary>The life expectancy at birth. Null unless the table has every age.</summary>
    public double? LifeExpectancy => HasEveryAge ? Rows.Sum(row => row.PersonYears) : null;

    private static int WidthAt(IReadOnlyList<AgeGroup> ages, int i) =>
        !ages[i].IsOpen() ? ages[i].Width() : ages[i - 1].Width() == 1 ? 1 : 5;

    // Single years may be followed by five-year groups, as in an abridged life table's 0, 1-4, 5-9, but not the reverse.
    private static string? WidthFault(IReadOnlyList<AgeGroup> ages)
    {
        var inFives = false;
        foreach (var age in ages.Where(age => !age.IsOpen()))
        {
            var isFive = (age.Width() == 5 && age.First % 5 == 0) || age == new AgeGroup(1, 4);
            if (!isFive && (age.Width() > 1 || inFives))
            {
                return $"age {age} does not fit: groups are single years and then, if at all, five years from a multiple of five";
            }

            inFives |= isFive;
        }

        return ages[0].IsOpen() ? $"age {ages[0]} is the only group: groups are one or five years wide" : null;
    }

    private static List<double> PerBirth(AgeColumns columns)
    {
        var personYears = columns.PersonYears
            ?? throw new InputException("there is no column of survival: give person_years or death_rate");
        var alive = columns.Ages.Where(age => !age.IsOpen()).Select((age, i) => personYears[i] / age.Width()).ToList();
        for (var i = 1; i < alive.Count; i++)
        {
            if (alive[i] > alive[i - 1] * (1 + RoundingTolerance))
            {
                throw new InputException(
                    $"person_years rises from age {columns.Ages[i - 1]} to {columns.Ages[i]}, and survivors cannot grow");
            }
        }

        var first = $"person_years of {UserText.Number(personYears[0])} at age {columns.Ages[0]}";
        var radix = columns.Radix
            ?? UsualRadixes.Cast<double?>().FirstOrDefault(usual => alive[0] / usual is >= MinSurvivors and <= 1 + RoundingTolerance)
            ?? throw new InputException(
                $"{first} cannot be for a life table of 1 or 100,000 births; if it has another number, give --radix");
        if (alive[0] > radix * (1 + RoundingTolerance))
        {
            throw new InputException($"{first} is more than {UserText.Number(radix)} births can live");
        }

        return columns.Ages[^1].IsOpen() && personYears[^1] > alive[^1] * (Limits.Age - columns.Ages[^1].First)
            ? throw new InputException($"person_years at age {columns.Ages[^1]} cannot be: people would live past {Limits.Age}")
            : [.. personYears.Select(years => years / radix)];
    }

    private static List<double> MaternityOf(AgeColumns columns, double femaleShare)
    {
        var rates = columns.Maternity ?? columns.Fertility ?? columns.PerWoman(columns.Births, "births")
            ?? throw new InputException("there is no column of childbearing: give births, fertility or maternity");
        return columns.Ages.Zip(rates, VitalRates.FertilityFault).FirstOrDefault(one => one is not null) is { } fault
            ? throw new InputException(fault)
            : [.. rates.Select(rate => columns.Maternity is null ? rate * femaleShare : rate)];
    }
}
