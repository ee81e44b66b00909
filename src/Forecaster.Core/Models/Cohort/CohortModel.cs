using Forecaster.Core.Counts;
using Forecaster.Core.Models.Cohort.Filter;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// The cohort-component method (Preston, Heuveline and Guillot, 2001) in an extended Kalman filter. The state is the population by sex and
/// single year of age, with net migration and the levels and trends of fertility and mortality. Every count, whether of groups, of the
/// total, or of births or deaths, corrects them all.
/// </summary>
internal sealed class CohortModel(string indicator, CohortSettings settings) : Model(indicator)
{
    public static ModelKind Kind { get; } = new(
        "cohort",
        Version: 3,
        "Ages the population by sex and age. Learns births, deaths and migration from the counts, and from rates if there are any.",
        (indicator, parameters) => new CohortModel(indicator, CohortSettings.From(parameters)))
    {
        Forecasts = [Indicators.Population],
        Components = [Indicators.Births, Indicators.Deaths],
        Rates = [FertilitySchedule.Indicator, MortalitySchedule.Indicator],
        Parameters = CohortSettings.Parameters,
    };

    public override bool Reads(string indicator) =>
        indicator == Indicator || Indicators.IsVitalEvent(indicator) || Kind.Rates.Contains(indicator);

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon) =>
        [CohortForecast.Of(new CohortBasis(settings, state, horizon))];

    public override IEnumerable<double> Covariances(ModelState state) => state.Mean.IsEmpty ? [] : new SparseFilter(state).Covariance;

    protected override ModelState Correct(ModelState? state, YearCounts counts) => CorrectAll(state, new Years(counts.All));

    protected override ModelState CorrectAll(ModelState? state, Years years)
    {
        var cohorts = new CohortState(settings, state);
        foreach (var year in years)
        {
            cohorts.Take(CohortYear.Of(year));
        }

        return cohorts.ToState();
    }
}
