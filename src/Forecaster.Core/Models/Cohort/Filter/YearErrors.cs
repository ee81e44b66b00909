using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>The standard deviations of log(1 + count) in one year of a projection, from the filter's covariance.</summary>
/// <param name="Groups">In the order of <see cref="CohortMemory.Groups"/>.</param>
internal sealed record YearErrors(double Total, float[] Groups, double Births, double Deaths)
{
    /// <param name="filter">It is moved on in place, and cannot be used again.</param>
    public static YearErrors[] Project(CohortFilter filter, KnownRates known, int horizon)
    {
        var (groups, years) = (filter.Memory.Groups().ConvertAll(group => Everybody[group.Cells]), new YearErrors[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            foreach (var state in Enumerable.Range(People, Size - People).Where(state => known.HasFlag(RateOf(state))))
            {
                filter.Fix(state, filter.Mean[state]);
            }

            var (step, linear) = filter.NextStep();
            var births = OfEvents(step.Births, filter.Variance(linear.BirthsGradient), CohortNoise.BirthsScatter);
            var deaths = OfEvents(step.Deaths, filter.Variance(linear.DeathsGradient), CohortNoise.DeathsScatter);
            filter.Predict((step, linear));
            years[i] = new(
                OnLogScale(filter.Expect(Everybody)), [.. groups.Select(cells => (float)OnLogScale(filter.Expect(cells)))], births, deaths);
        }

        return years;
    }

    private static KnownRates RateOf(int state) => state switch
    {
        Fertility => KnownRates.Fertility,
        FertilityTrend => KnownRates.FertilityTrend,
        MortalityTrend => KnownRates.MortalityTrend,
        Mortality or OldMortality or MaleMortality => KnownRates.Mortality,
        _ => KnownRates.Migration,
    };

    private static double OfEvents(double mean, double variance, double scatter) =>
        OnLogScale((mean, variance + CohortNoise.EventVariance(mean, scatter)));

    private static double OnLogScale((double Mean, double Variance) count) =>
        Math.Sqrt(Math.Log(1 + (count.Variance / Math.Pow(1 + count.Mean, 2))));
}
