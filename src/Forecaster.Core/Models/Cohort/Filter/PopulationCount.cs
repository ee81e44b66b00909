using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>The people counted at some ages, of one sex or of both.</summary>
/// <param name="Last">At most <see cref="OpenAge"/>.</param>
/// <param name="Variance">The square of the standard error that the office stated.</param>
internal sealed record CountedGroup(Sex? Sex, int First, int Last, double Value, double Variance)
{
    /// <summary>The indices of the states whose sum this group measures.</summary>
    public int[] Cells { get; } =
        [.. Sexes.Where(sex => (Sex ?? sex) == sex).SelectMany(sex => Enumerable.Range(Cell(sex, First), Last - First + 1))];
}

/// <summary>A year's population, as the finest groups that cover everybody exactly once.</summary>
internal sealed record PopulationCount(IReadOnlyList<CountedGroup> Groups, bool IsBreak)
{
    // Rounding and people of unknown age put a table a little off its total. A larger share than this is refused. It is a judgement.
    private const double MaxMismatch = 0.05;

    public double Total => Groups.Sum(group => group.Value);

    public double TotalVariance => Groups.Sum(group => group.Variance);

    public bool IsBySexAndAge => Groups.All(group => group.Sex is not null && group.Cells.Length < Ages);

    /// <summary>The people of one sex and some ages. Null where the groups do not start and end with them.</summary>
    public double? Of(Sex? sex, AgeGroup ages)
    {
        var last = ages.Last ?? OpenAge;
        var within = Groups.Where(group => group.Sex == sex && group.First >= ages.First && group.Last <= last).ToList();
        return within is [var youngest, ..] && (youngest.First, within[^1].Last) == (ages.First, last)
            ? within.Sum(one => one.Value) : null;
    }

    public Count ToCount(int year) => new(Indicators.Population, year, Total)
    {
        StandardError = Math.Sqrt(TotalVariance),
        Status = IsBreak ? MeasurementStatus.Break : MeasurementStatus.Final,
    };

    /// <summary>Null where the year has no population.</summary>
    /// <exception cref="InputException">Groups are missing or overlap, or do not add up to the total.</exception>
    public static PopulationCount? Of(YearCounts counts)
    {
        var (given, year) = (counts.Of(Indicators.Population).ToArray(), counts.Year);
        if (given.Length == 0)
        {
            return null;
        }

        var (female, male, both) = (Finest(given, Sex.Female, year), Finest(given, Sex.Male, year), Finest(given, null, year));
        var bySex = female.Count > 0 && male.Count > 0 && (female.Count + male.Count > 2 || both.Count <= 1);
        var groups = bySex ? [.. female, .. male]
            : both.Count > 0 && (both.Count > 1 || female.Count + male.Count <= 1) ? both
            : throw new InputException($"population of {year}: the {(female.Count > 0 ? "male" : "female")} groups are missing");

        var isBreak = Array.Exists(given, count => count.Status == MeasurementStatus.Break);
        return new PopulationCount(given[0] is { Sex: null, Age: null } total ? ScaledToTotal(groups, total) : groups, isBreak);
    }

    /// <summary>The sex's table by age, or else its total, or else nothing.</summary>
    private static List<CountedGroup> Finest(Count[] given, Sex? sex, int year)
    {
        var own = given.Where(count => count.Sex == sex).ToList();
        var byAge = own.FindAll(count => count.Age is not null);
        var ages = byAge.ConvertAll(count => count.Age.GetValueOrDefault());
        if (ages.Count > 0 && AgeGroups.CoverFault(AgeGroups.OpenFrom(OpenAge, ages)) is { } fault)
        {
            throw new InputException($"population of {year}{(sex is { } one ? $", {one.ToWord()}" : "")}: {fault}");
        }

        // Groups that reach the state's open age become one.
        return
        [
            .. (byAge.Count > 0 ? byAge : own)
                .GroupBy(count => Math.Min(count.Age?.Last ?? OpenAge, OpenAge))
                .Select(parts => new CountedGroup(
                    sex,
                    parts.First().Age?.First ?? 0,
                    parts.Key,
                    parts.Sum(part => part.Value),
                    parts.Sum(part => part.StandardError * part.StandardError))),
        ];
    }

    /// <summary>
    /// Scales the groups pro rata to a total that is also given. If they have no errors of their own, they share the total's.
    /// </summary>
    private static List<CountedGroup> ScaledToTotal(List<CountedGroup> groups, Count total)
    {
        var sum = groups.Sum(group => group.Value);
        if (Math.Abs(sum - total.Value) > (MaxMismatch * total.Value) + (groups.Count / 2.0))
        {
            throw new InputException(
                $"population of {total.Year}: the groups add up to {UserText.Number(sum)}, "
                + $"but the total is {UserText.Number(total.Value)}");
        }

        var shared = groups.Exists(group => group.Variance > 0) ? 0 : total.StandardError * total.StandardError;
        return sum == 0 ? groups : groups.ConvertAll(group =>
            group with { Value = group.Value / sum * total.Value, Variance = group.Variance + (group.Value / sum * shared) });
    }
}
