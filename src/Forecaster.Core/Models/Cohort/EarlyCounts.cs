using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// The counts of a region that still lacks an input. They are its state until the filter can start, because the next year
/// is taken in with no history read. Only what the filter will use is kept: the base table, the rates in force then, and all since.
/// </summary>
internal sealed class EarlyCounts
{
    private const int Fields = 8;
    private const int None = -1;

    private static readonly string[] Inputs = [Indicators.Population, FertilitySchedule.Indicator, MortalitySchedule.Indicator];

    private readonly List<Count> counts;

    public EarlyCounts(ModelState? state) => counts = [.. (state?.Learnt ?? []).Chunk(Fields).Select(Decode)];

    private int? BaseYear => FirstYear(Indicators.Population);

    /// <summary>Whether a state is one of these, and not the filter's.</summary>
    public static bool Holds(ModelState? state) => state is null || state.Mean.IsEmpty;

    public ModelState ToState(int year) => new(year, [], [], [.. counts.SelectMany(Encode)]);

    /// <summary>Says which inputs are missing, up to the origin.</summary>
    public InputException Lack(int origin)
    {
        string[] needs = ["population by sex and age", $"{FertilitySchedule.Indicator} by age", $"{MortalitySchedule.Indicator} by age"];
        var missing = needs.Where((_, i) => FirstYear(Inputs[i]) is null);
        return new InputException($"cohort needs {string.Join(", and ", missing)}, for {origin} or an earlier year");
    }

    /// <returns>The filter, brought up to this year, once every input is there.</returns>
    /// <exception cref="InputException">A table is refused.</exception>
    public CohortFilter? Take(YearCounts year, CohortSettings settings)
    {
        // A table is checked when it comes, so that its fault is not hidden behind another input's absence.
        _ = (FertilitySchedule.Of(year), MortalitySchedule.Of(year));
        var isKept = PopulationCount.Of(year) is { IsBySexAndAge: true } || BaseYear is not null;
        var fresh = year.All.ToArray().Where(count => isKept || count.Indicator != Indicators.Population).ToList();
        if (BaseYear is null)
        {
            counts.RemoveAll(old => fresh.Exists(count => count.Indicator == old.Indicator));
        }

        counts.AddRange(fresh);
        if (Inputs.Any(input => FirstYear(input) is null) || BaseYear is not { } baseYear)
        {
            return null;
        }

        // Rates that first come after the base year stand in for that year's too.
        var filter = new CohortFilter(
            settings,
            baseYear,
            PopulationCount.Of(First(Indicators.Population))!,
            FertilitySchedule.Of(First(FertilitySchedule.Indicator))!,
            MortalitySchedule.Of(First(MortalitySchedule.Indicator))!);
        foreach (var later in new Years(counts.Where(count => count.Year > baseYear).ToArray()))
        {
            filter.Take(later);
        }

        return filter;
    }

    private static double[] Encode(Count count) =>
    [
        Array.IndexOf(Inputs, count.Indicator), count.Year, count.Value, count.StandardError, (int)count.Status,
        (int?)count.Sex ?? None, count.Age?.First ?? None, count.Age?.Last ?? None,
    ];

    private static Count Decode(double[] fields) => new(Inputs[(int)fields[0]], (int)fields[1], fields[2])
    {
        StandardError = fields[3],
        Status = (MeasurementStatus)fields[4],
        Sex = fields[5] == None ? null : (Sex)fields[5],
        Age = fields[6] == None ? null : new AgeGroup((int)fields[6], fields[7] == None ? null : (int)fields[7]),
    };

    private int? FirstYear(string indicator) => counts.Where(count => count.Indicator == indicator).Min(count => (int?)count.Year);

    private YearCounts First(string indicator)
    {
        var year = FirstYear(indicator);
        return new YearCounts(counts.Where(count => count.Indicator == indicator && count.Year == year).ToArray());
    }
}
