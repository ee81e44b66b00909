using Forecaster.Contracts;
using Forecaster.Core.Models.Cohort.Filter;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// The rates of some districts together in one year: at each age, the mean of theirs, weighted by the people whom it applies to.
/// </summary>
/// <param name="isCounted">
/// Picks the districts, by their place, whose events are counted, for one sex's mortality or for fertility. All count among the people.
/// So the rates of the districts that are picked and of those that are not add up to the rates of all.
/// </param>
internal sealed class PooledRates(IReadOnlyList<CohortStep> steps, Func<int, Sex, bool>? isCounted = null)
{
    // Where an age has nobody, the districts' rates count alike.
    private const double LeastWeight = 1e-9;

    public double TotalFertility =>
        Enumerable.Range(0, Ages).Sum(age => Mean(Sex.Female, step => (step.Fertility[age], step.Mothers[age])));

    /// <summary>In the order of <see cref="MortalitySchedule.Values"/>.</summary>
    public double[] Hazards => field ??=
        [.. Sexes.SelectMany(_ =>
            Enumerable.Range(0, Ages + 1), (sex, into) => Mean(sex, step => (step.Hazard(sex, into), step.AtRisk(sex, into))))];

    /// <param name="sex">Null for both together, weighted by their shares of births.</param>
    public double LifeExpectancy(Sex? sex) => LifeExpectancy(sex, Hazards);

    /// <summary>The same under other hazards.</summary>
    public double LifeExpectancy(Sex? sex, double[] hazards) => sex is { } one
        ? new MortalitySchedule(hazards).PersonYears(one, default).Sum()
        : Sexes.Sum(each => steps[0].ShareOfBirths(each) * LifeExpectancy(each, hazards));

    private double Mean(Sex sex, Func<CohortStep, (double Rate, double People)> atAge)
    {
        var (events, people) = (0.0, 0.0);
        for (var i = 0; i < steps.Count; i++)
        {
            var (rate, weight) = atAge(steps[i]);
            events += isCounted?.Invoke(i, sex) == false ? 0 : rate * (weight + LeastWeight);
            people += weight + LeastWeight;
        }

        return events / people;
    }
}
