using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models.Auto;

using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>Turns a state of <c>cohort</c> into whole numbers with intervals.</summary>
internal sealed class CohortForecast
{
    private const double YearsToTrustAuto = 12;

    // Student's t, because the noise is itself estimated from a few counts.
    private static readonly Lazy<IntervalShape> Shape = new(() => IntervalShape.Student(6));

    private readonly CohortSettings settings;
    private readonly ModelState state;
    private readonly CohortState start;
    private readonly CohortFilter filter;
    private readonly LogPoint[] auto;

    /// <exception cref="InputException">There has been no table by sex and age.</exception>
    public CohortForecast(CohortSettings settings, ModelState state, int horizon)
    {
        (this.settings, this.state, start) = (settings, state, new CohortState(settings, state));
        filter = start.Filter ?? throw new InputException($"cohort needs population by sex and age, for {state.Year} or an earlier year");
        auto = CohortState.TotalModel.Ahead(start.Totals!, horizon);
    }

    /// <summary>Of <c>auto</c> in the total. It needs yearly counts, and would undo a scenario that parameters have set.</summary>
    private double AutoWeight => settings.IsScenario ? 0 : Math.Min(start.YearlyCounts / YearsToTrustAuto, 1);

    /// <summary>The detail that says where the tables of a rate came from.</summary>
    public static string SourceOf(string rate) => rate == FertilitySchedule.Indicator ? "fertilityRates" : "mortalityRates";

    /// <param name="assumed">Any of the region's assumptions for later years, earliest first.</param>
    public IndicatorForecast Under(IReadOnlyList<Assumed> assumed)
    {
        var (step, shift) = (new CohortStep(filter.Mean, filter.Memory, settings), MortalityShift.Of(filter.Mean));
        var (fertility, life) = (filter.Memory.Fertility.Sum() * Math.Exp(filter.Mean[Fertility]), filter.LifeExpectancy(shift));
        Dictionary<string, object> details = new()
        {
            ["totalFertilityRate"] = Math.Round(fertility, 3),
            ["lifeExpectancyFemale"] = Math.Round(filter.Memory.Mortality.PersonYears(Sex.Female, shift).Sum(), 2),
            ["lifeExpectancyMale"] = Math.Round(filter.Memory.Mortality.PersonYears(Sex.Male, shift).Sum(), 2),
            ["netMigrationRate"] = Math.Round(step.NetMigrationRate, 5) + 0.0,
            [SourceOf(FertilitySchedule.Indicator)] = filter.Memory.GivenFertility is null ? "built-in" : "own",
            [SourceOf(MortalitySchedule.Indicator)] = filter.Memory.GivenMortality is null ? "built-in" : "own",
        };
        var plain = new Projection(filter).Toward(auto.Select(year => year.Median), AutoWeight);
        var forecast = Rounded(plain, plain, null) with { Details = details };
        if (!assumed.Any(one => Assumed.IsRate(one.Indicator)))
        {
            return forecast;
        }

        var rates = new AssumedRates(assumed, state.Year, (fertility, life, forecast.Changes![0].NetMigration));
        var scenario = new Projection(new CohortState(settings, state).Filter!).Under(rates, plain, start.LastTotal);
        return Rounded(scenario, plain, rates) with { Details = details, Unconditional = forecast };
    }

    private static double LogDeviation((double Mean, double Variance) expected) =>
        Math.Sqrt(Math.Log(1 + (expected.Variance / Math.Pow(1 + expected.Mean, 2))));

    /// <summary>What rounding leaves over goes to the migrants, or where they are assumed, to the deaths.</summary>
    private static PopulationChange Change(long change, List<ProjectedYear> soFar, double? assumedMigrants)
    {
        var (births, deaths) = (Latest(year => year.Births), Latest(year => year.Deaths));
        var over = change - births + deaths - (long?)assumedMigrants;
        deaths -= over is >= -3 and <= 3 ? over.Value : 0;
        (births, deaths) = (births - Math.Min(deaths, 0), Math.Max(deaths, 0));
        return new PopulationChange(births, deaths, change - births + deaths);

        // From the running sum, so that a hamlet with a third of a birth a year has one in three years, and not none.
        long Latest(Func<ProjectedYear, double> events) =>
            (long)(Math.Round(soFar.Sum(events)) - Math.Round(soFar.SkipLast(1).Sum(events)));
    }

    private IndicatorForecast Rounded(List<ProjectedYear> years, List<ProjectedYear> plain, AssumedRates? rates)
    {
        var groups = filter.Memory.Groups().ToList();
        var (totals, changes) = (new YearForecast[years.Count], new PopulationChange[years.Count]);
        var parts = groups.ConvertAll(_ => new ForecastPoint[years.Count]);
        var (last, t) = ((long)Math.Round(start.LastTotal), Shape.Value);
        foreach (var (i, year) in years.Index())
        {
            var (means, number) = (year.Groups.Select(group => group.Mean).ToArray(), state.Year + 1 + i);
            var values = Apportionment.Round(means, (long)Math.Round(means.Sum()));
            var total = TotalHalfWidths(auto[i], plain[i], year).OnLogScale(Math.Log(1 + year.Total.Mean), scale: 1);
            totals[i] = total.IsNumber
                ? new YearForecast(total) { Whole = values.Sum() }
                : throw new ArithmeticException($"The forecast for {number} is not a number.");
            changes[i] = Change(totals[i].Whole - last, years[..(i + 1)], rates?.In(number).Migrants);
            last = totals[i].Whole;
            foreach (var (g, group) in year.Groups.Index())
            {
                parts[g][i] = t.OnLogScale(Math.Log(1 + group.Mean), LogDeviation(group)).ToPoint(number, values[g]);
            }
        }

        var forecasts = groups.Zip(parts, (group, points) =>
            new GroupForecast(group.Sex, new AgeGroup(group.First, group.Last == OpenAge ? null : group.Last).ToString(), points));
        return new IndicatorForecast(Indicators.Population, state.Year + 1, totals) { Groups = [.. forecasts], Changes = changes };
    }

    /// <summary>
    /// The half-widths of the total's intervals on the log scale: a weighted mean of the two models', narrowed by any assumed rates.
    /// The weight of <c>auto</c> is squared, since its intervals are very wide while it has few counts.
    /// </summary>
    private IntervalShape TotalHalfWidths(LogPoint other, ProjectedYear plain, ProjectedYear year)
    {
        var (own, w, t, c) = (LogDeviation(plain.Total), AutoWeight * AutoWeight, Shape.Value, AutoConstants.People);
        var left = LogDeviation(year.Total) / Math.Max(own, double.Epsilon);
        return new(
            left * ((w * c.Width80 * other.Deviation) + ((1 - w) * t.To80 * own)),
            left * ((w * c.Width95 * other.Deviation) + ((1 - w) * t.To95 * own)));
    }
}
