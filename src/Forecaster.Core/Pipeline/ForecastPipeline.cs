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
    public static ForecastSet Run(FamilyInputs inputs, PipelineSettings settings)
    {
        // 1. Each series' own model forecasts from its state.
        var baseForecasts = inputs.Batches.Select(regions => BaseForecasts.Of(regions, settings));

        // 2. The children of each parent draw on one another's record.
        var pooled = ForecastSet.Of(baseForecasts.Select(SiblingPooling.Apply), settings.PackFrom);
        if (!settings.IsReconciling)
        {
            return pooled;
        }

        // 3. Children are made to add up to their parents, and the offices' assumptions are met.
        var reconciled = Reconciler.Reconcile(pooled);

        // 4. A parent that is a sum gets its children's sexes and ages.
        var withAges = reconciled.Select(SummedAges.Apply);

        // 5. Cases get the people that make them a rate.
        var withRates = withAges.Select(Denominators.Apply);

        return ForecastSet.Of(withRates, settings.PackFrom);
    }
}
