using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using MathNet.Numerics.RootFinding;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// A year's hazards by sex and single age: minus the logarithm of the survival ratio L(a) / L(a − 1) into each age a.
/// The hazard into age 0 is from birth. Each sex has one more entry after its ages: the hazard of those already in the open group.
/// The constants that spread a group's mortality over its single ages are judgements.
/// </summary>
internal sealed class MortalitySchedule(double[] hazards)
{
    public const string Indicator = "mortality-rate";

    /// <summary>How many hazards there are.</summary>
    public const int Size = 2 * (Ages + 1);

    /// <summary>Where nobody died, life expectancy would be infinite.</summary>
    public const double LeastHazard = 1e-9;

    // A table that is open from a younger age says too little about who dies.
    private const int YoungestOpenAge = 50;

    // How the death rate's logarithm changes with each year of age, in early childhood and in an open group (Gompertz).
    private const double ChildSlope = -0.35;
    private const double GompertzSlope = 0.09;

    // Within a group that starts at birth, age 0 has this weight, against 1 at the start of the decline in childhood. That decline ends at
    // the age given by the second constant.
    private const double InfantWeight = 6;
    private const int EndOfDecline = 6;

    private const double MaxHazard = 10;

    public IReadOnlyList<double> Values => hazards;

    /// <summary>The place of a hazard among the <see cref="Values"/>.</summary>
    public static int Index(Sex sex, int into) => ((int)sex * (Ages + 1)) + into;

    /// <summary>Null where the year has no such rates. Rates with no sex serve for a sex that has none of its own.</summary>
    /// <exception cref="InputException">Groups are missing or overlap, or a rate cannot be.</exception>
    public static MortalitySchedule? Of(YearCounts counts)
    {
        var (given, year) = (counts.Of(Indicator).ToArray(), counts.Year);
        return given.Length == 0 ? null : new([.. Sexes.SelectMany(sex => Hazards(TableOf(given, sex, year)))]);
    }

    /// <param name="into">The age that is reached, or <see cref="Ages"/> for those who are already in the open group.</param>
    public double Hazard(Sex sex, int into, MortalityShift shift) => hazards[Index(sex, into)] * shift.Factor(sex, into);

    /// <summary>The stationary population of one birth a year, by age. It adds up to the life expectancy.</summary>
    public double[] PersonYears(Sex sex, MortalityShift shift)
    {
        var (years, cumulativeHazard) = (new double[Ages], 0.0);
        for (var age = 0; age < Ages; age++)
        {
            cumulativeHazard += Hazard(sex, age, shift);
            years[age] = Math.Max(Math.Exp(-cumulativeHazard), 1e-30);
        }

        years[OpenAge] /= 1 - Math.Exp(-Hazard(sex, Ages, shift));
        return years;
    }

    private static LifeTable TableOf(Count[] given, Sex sex, int year)
    {
        var byAge = given.Where(count => count.Age is not null).ToLookup(count => count.Sex);
        var rates = (byAge.Contains(sex) ? byAge[sex] : byAge[null]).ToList();
        var ages = rates.ConvertAll(rate => rate.Age.GetValueOrDefault());
        try
        {
            var fault = ages.Count == 0 ? "there are no rates by age"
                : AgeGroups.CoverFault(AgeGroups.OpenFrom(OpenAge, ages))
                    ?? (ages[^1].First < YoungestOpenAge ? $"the open group {ages[^1]} must start at {YoungestOpenAge} or later" : null);
            return fault is null
                ? new LifeTable(AgeGroups.OpenFrom(OpenAge, ages), rates.ConvertAll(rate => rate.Value), sex)
                : throw new InputException(fault);
        }
        catch (InputException exception)
        {
            throw new InputException($"{Indicator} of {year}, {sex.ToWord()}: {exception.Message}", exception);
        }
    }

    private static IEnumerable<double> Hazards(LifeTable table)
    {
        double[] force = [.. table.Rows.SelectMany((row, i) => row.Age.IsOpen() ? OpenForce(row) : Force(row, table.Slope(i)))];
        var logYears = LogPersonYears(force);

        // Infants die in their first weeks, and not evenly through the year.
        logYears[0] = Math.Log(table.Rows[0].Age.Last == 0 ? table.Rows[0].PersonYears : 0.15 + (0.85 * Math.Exp(-force[0])));

        var older = logYears.Skip(Ages).Sum(log => Math.Exp(log - logYears[OpenAge]));
        return logYears.Take(Ages)
            .Select((log, age) => (age == 0 ? 0 : logYears[age - 1]) - log)
            .Append(Math.Log(1 + (1 / older)))
            .Select(hazard => Math.Clamp(hazard, 0, MaxHazard));
    }

    /// <summary>The force of mortality at each age of a group, which together give the group's own survival.</summary>
    private static IEnumerable<double> Force(LifeTableRow row, double slope)
    {
        var weights = Enumerable.Range(row.Age.First, row.Age.Width())
            .Select(age => row.Age.First > 1 ? Math.Exp(slope * (age - row.Age.First))
                : age == 0 ? InfantWeight
                : Math.Exp(ChildSlope * Math.Min(age, EndOfDecline)))
            .ToList();
        var scale = -Math.Log(1 - row.DeathProbability) / weights.Sum();
        return weights.Select(weight => weight * scale);
    }

    /// <summary>
    /// The force of mortality in the open group: a Gompertz curve whose level keeps the group's life expectancy. A constant force would
    /// leave far too many centenarians.
    /// </summary>
    private static double[] OpenForce(LifeTableRow row)
    {
        return From(Bisection.FindRoot(logFirst => LogPersonYears(From(logFirst)).Sum(Math.Exp) - (1 / row.DeathRate), -40, 5, 1e-9, 200));

        double[] From(double logFirst) =>
            [.. Enumerable.Range(0, Limits.Age + 2 - row.Age.First).Select(i => Math.Exp(logFirst + (GompertzSlope * i)))];
    }

    // The person-years at each age are kept as logarithms, since the survivors underflow under a high force of mortality.
    private static double[] LogPersonYears(double[] force)
    {
        var (logs, cumulativeHazard) = (new double[force.Length], 0.0);
        for (var i = 0; i < logs.Length; i++)
        {
            logs[i] = (force[i] < 1e-6 ? -force[i] / 2 : Math.Log((1 - Math.Exp(-force[i])) / force[i])) - cumulativeHazard;
            cumulativeHazard += force[i];
        }

        return logs;
    }
}
