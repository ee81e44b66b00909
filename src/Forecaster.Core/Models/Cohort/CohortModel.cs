using Forecaster.Contracts;
using Forecaster.Core.Counts;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// The cohort-component method in an extended Kalman filter. The state is the population by sex and single year of age,
/// with net migration and the drift in fertility and mortality. Every count, of groups or only of the total, corrects them all.
/// </summary>
internal sealed class CohortModel(string indicator, CohortSettings settings) : Model(indicator)
{
    // Student's t, because the noise is itself estimated from a few counts.
    private static readonly Lazy<IntervalShape> Shape = new(() => IntervalShape.Student(6));

    public static ModelKind Kind { get; } = new(
        "cohort",
        Version: 1,
        "Ages the population by sex and age, with births and deaths. Learns migration and the trends that are not set.",
        (indicator, parameters) => new CohortModel(indicator, CohortSettings.From(parameters)))
    {
        Forecasts = [Indicators.Population],
        Rates = [FertilitySchedule.Indicator, MortalitySchedule.Indicator],
        Parameters = CohortSettings.Parameters,
    };

    public override bool Reads(string indicator) => indicator == Indicator || Kind.Rates.Contains(indicator);

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var filter = EarlyCounts.Holds(state) ? throw new EarlyCounts(state).Lack(state.Year) : new CohortFilter(settings, state);
        var details = Details(filter);
        var groups = filter.Memory.Groups().Select(group => new CountedGroup(group.Sex, group.First, group.Last, 0, 0)).ToList();
        int[] everybody = [.. Enumerable.Range(0, People)];
        var totals = new ForecastPoint[horizon];
        var parts = groups.ConvertAll(_ => new ForecastPoint[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            filter.Predict();
            var expected = groups.ConvertAll(group => filter.Expect(group.Cells));
            var values = Apportion(expected.ConvertAll(group => group.Mean));
            totals[i] = Point(filter.Year, values.Sum(), filter.Expect(everybody));
            for (var g = 0; g < groups.Count; g++)
            {
                parts[g][i] = Point(filter.Year, values[g], expected[g]);
            }
        }

        var forecasts = groups.Zip(parts, (group, points) =>
            new GroupForecast(group.Sex, new AgeGroup(group.First, group.Last == OpenAge ? null : group.Last).ToString(), points));
        return [new IndicatorForecast(Indicator, totals) { Groups = [.. forecasts], Details = details }];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts) => CorrectAll(state, new Years(counts.All));

    protected override ModelState CorrectAll(ModelState? state, Years years)
    {
        var filter = EarlyCounts.Holds(state) ? null : new CohortFilter(settings, state!);
        var early = new EarlyCounts(filter is null ? state : null);
        var last = 0;
        foreach (var year in years)
        {
            filter?.Take(year);
            filter ??= early.Take(year, settings);
            last = year.Year;
        }

        return filter?.ToState() ?? early.ToState(last);
    }

    /// <summary>Whole numbers that add up to the rounded total: the largest remainders are rounded up.</summary>
    private static long[] Apportion(List<double> shares)
    {
        var whole = shares.Select(share => (long)share).ToArray();
        var left = (int)Math.Round(shares.Sum(share => share - (long)share));
        foreach (var i in Enumerable.Range(0, whole.Length).OrderByDescending(i => shares[i] - whole[i]).Take(left).ToList())
        {
            whole[i]++;
        }

        return whole;
    }

    /// <summary>Log-normal intervals with the filter's variance, which take in the value however it was rounded.</summary>
    private static ForecastPoint Point(int year, long value, (double Mean, double Variance) expected)
    {
        var scale = Math.Sqrt(Math.Log(1 + (expected.Variance / Math.Pow(1 + expected.Mean, 2))));
        var point = Shape.Value.OnLogScale(year, Math.Log(1 + expected.Mean), scale);
        return new ForecastPoint(
            year,
            value,
            Math.Min(point.Lower80, value),
            Math.Max(point.Upper80, value),
            Math.Min(point.Lower95, value),
            Math.Max(point.Upper95, value));
    }

    private Dictionary<string, object> Details(CohortFilter filter)
    {
        var (fertility, mortality) = (filter.Mean[Fertility], filter.Mean[Mortality]);
        return new()
        {
            ["totalFertilityRate"] = Math.Round(filter.Memory.Fertility.Sum() * Math.Exp(fertility), 3),
            ["lifeExpectancyFemale"] = Math.Round(filter.Memory.Mortality.PersonYears(Sex.Female, mortality).Sum(), 2),
            ["lifeExpectancyMale"] = Math.Round(filter.Memory.Mortality.PersonYears(Sex.Male, mortality).Sum(), 2),
            ["netMigrationRate"] = Math.Round(new CohortStep(filter.Mean, filter.Memory, settings).NetMigrationRate, 5) + 0.0,
        };
    }
}
