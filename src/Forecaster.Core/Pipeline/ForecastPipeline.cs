using Forecaster.Core.Inputs;
using Forecaster.Core.Pooling;
using Forecaster.Core.Reconciling;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>
/// The stages from families' counts to their forecasts. <c>forecast</c>, a run, a backtest and a what-if all come through here,
/// and differ only in where their inputs come from. It reads no store and no clock.
/// </summary>
internal static class ForecastPipeline
{
    /// <returns>Every region of the inputs. Nothing is left to compute, so a caller may read it inside a transaction.</returns>
    public static ForecastSet Run(FamilyInputs inputs, PipelineSettings settings) =>
        // 1. Each series' own model gives a distribution for each year.
        FromBaseForecasts(inputs.Batches.Select(regions => BaseForecasts.Of(regions, settings)), settings);

    /// <summary>The stages after the first. The tuner repeats only these.</summary>
    public static ForecastSet FromBaseForecasts(IEnumerable<IReadOnlyList<RegionForecasts>> batches, PipelineSettings settings)
    {
        // 2. Regions that have ended leave their families, and faults that siblings' counts share are pointed out.
        var forecasts = Departures.Settle(batches, settings.Usual).Select(FamilyFaultWarnings.Apply);

        // 3. Partial pooling: the children of each parent draw on one another's counts.
        forecasts = forecasts.Select(regions => SiblingPooling.Apply(regions, settings.Constants));

        // 4. Under cohort, the series of births and deaths become those of the projection.
        forecasts = forecasts.Select(VitalEvents.Apply);
        if (settings.IsReconciling)
        {
            // 5. Children are made to add up to their parents, and the families are conditioned on the offices' assumptions.
            //    Sexes and ages are projected again, for each family together, to meet the totals and the assumed rates.
            forecasts = Reconciler.Reconcile(ForecastSet.Of(forecasts, settings.PackFrom), settings.Constants);

            // 6. Cases get the population that makes them a rate.
            forecasts = forecasts.Select(Denominators.Apply);
        }

        // 7. The regions and years that were worked out only for those stages are dropped.
        return ForecastSet.Of(forecasts.Select(Departures.Retract).Select(CutToHorizons), settings.PackFrom);
    }

    private static IReadOnlyList<RegionForecasts> CutToHorizons(IReadOnlyList<RegionForecasts> regions) =>
    [
        .. regions.Select(region => region.Forecasts.All(one => one.Forecast.LastYear == one.LastPublishedYear)
            ? region
            : region.Map(one => one with { Forecast = one.Forecast.Between(one.Origin + 1, one.LastPublishedYear) })),
    ];
}
