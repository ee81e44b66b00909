using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Models;

/// <summary>The sexes and ages of a forecast of people. They are kept in arrays, and made into points only at publication.</summary>
/// <param name="Years">One for each year of the forecast.</param>
internal sealed record AgeForecast(IReadOnlyList<(Sex Sex, AgeGroup Age)> Groups, AgeYear[] Years)
{
    // Student's t, because the noise is itself estimated from a few counts. The degrees of freedom are a judgement.
    private static readonly Lazy<IntervalShape> Student = new(() => IntervalShape.Student(6));

    public static IntervalShape Shape => Student.Value;

    /// <summary>What a family projects the region from. Null where it has no model of its own.</summary>
    public ProjectionBasis? Basis { get; init; }

    public CountDate CountedAt { get; init; }

    /// <summary>The years of the region's own model, where its family has moved them.</summary>
    public AgeYear[]? Unreconciled { get; init; }

    public AgeForecast Between(Range years) => this with { Years = Years[years], Unreconciled = Unreconciled?[years] };

    /// <summary>The births or deaths of a calendar year, as the office registers them. Null where the years do not cover it.</summary>
    /// <param name="index">That of the year whose count has the same date.</param>
    public YearForecast? Events(string indicator, int index)
    {
        var (first, last) = (CountedAt == CountDate.YearStart ? index + 1 : index, CountedAt == CountDate.YearEnd ? index : index + 1);
        if (first < 0 || last >= Years.Length)
        {
            return null;
        }

        var steps = Years[first..(last + 1)].Select(year => year.Events(indicator)).ToList();
        var mean = steps.Average(step => step.Mean);
        var distribution = Shape.OnLogScale(Math.Log(1 + mean), steps.Average(step => step.LogDeviation));
        return new(distribution.WithRoomForOneMore(), mean) { Whole = (long)Math.Round(steps.Average(step => step.Whole)) };
    }

    /// <param name="totals">One for each year.</param>
    public List<GroupForecast> ToPoints(int firstYear, YearForecast[] totals) =>
    [
        .. Groups.Select((group, g) => new GroupForecast(group.Sex, group.Age.ToString(),
        [
            .. Years.Select((year, i) => Shape.OnLogScale(
                Math.Log(1 + year.People[g]), year.LogDeviations[g], totals[i].Distribution.Ceiling)
                .ToPoint(firstYear + i, year.People[g]) with { Unreconciled = Unreconciled?[i].People[g] }),
        ])),
    ];
}
