using Forecaster.Core.Families;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// A backtest of reconciled forecasts, on the same trials as <see cref="RollingOrigins.Run"/>. At each origin every region
/// that had a count by then takes part, as it would have in a run, whether or not it is scored.
/// </summary>
internal static class ReconciledBacktest
{
    /// <summary>Follows a model's name in the scores.</summary>
    public const string Suffix = "+reconciled";

    /// <param name="regions">Whole families, and any regions that stand alone.</param>
    /// <returns>By the key of the region.</returns>
    public static ILookup<string, ModelScore> Run(
        RollingOrigins plan, IReadOnlyList<RegionRecord> regions, IReadOnlyList<ModelChoice> models)
    {
        var indicators = regions.SelectMany(region => region.Series, (_, series) => series.Indicator)
            .Distinct().Order(StringComparer.Ordinal);
        var scored =
            from indicator in indicators
            from choice in models
            where choice.Kind.Suits(indicator)
            from entrant in Run(plan, [.. regions.Select(region => new Entrant(plan, region, indicator, choice))])
            select entrant;
        return scored.ToLookup(entrant => entrant.Key, entrant => entrant.Score);
    }

    private static IEnumerable<Entrant> Run(RollingOrigins plan, List<Entrant> entrants)
    {
        var byKey = entrants.ToDictionary(entrant => entrant.Key);
        foreach (var origin in entrants.SelectMany(entrant => entrant.Trials.Keys).Distinct().Order())
        {
            foreach (var member in Reconciler.Reconcile(entrants.AsParallel().Select(entrant => entrant.Forecast(origin, plan.Horizon))))
            {
                byKey[member.Region.Key].Judge(origin, member.Own);
            }
        }

        return entrants.Where(entrant => entrant.Trials.Count > 0);
    }

    /// <summary>One region's series under one model. Its origins come in order, so its counts are taken in once.</summary>
    private sealed class Entrant(RollingOrigins plan, RegionRecord region, string indicator, ModelChoice choice)
    {
        private readonly Model model = choice.For(indicator);
        private ModelState? state;

        public string Key => region.Key;

        public Dictionary<int, Trial> Trials { get; } = plan.Trials(region.Counts.Counts, indicator).ToDictionary(trial => trial.Origin);

        public ModelScore Score { get; } = new(indicator, choice.Kind.Name + Suffix);

        public FamilyMember Forecast(int origin, int horizon)
        {
            var past = region.Counts.Counts.TakeWhile(count => count.Year <= origin);
            state = model.TryAdvance(state, past);
            if (state is null || model.TryForecast(state, indicator, state.Year + horizon) is not { } made)
            {
                var isCounted = past.Any(count => count.Indicator == indicator && !count.IsWithdrawn);
                return new FamilyMember(region, new RegionForecasts([], isCounted ? [new SeriesFailure(region, indicator, "")] : []));
            }

            var forecast = new SeriesForecast(region, choice, state.Year, made, Inferred: false)
            {
                SeriesIndicator = indicator,
                FirstYear = past.First(count => count.Indicator == indicator).Year,
            };
            return new FamilyMember(region, new RegionForecasts([FamilyMember.WithLastCounts(forecast, past)], []));
        }

        public void Judge(int origin, RegionForecasts reconciled)
        {
            if (Trials.TryGetValue(origin, out var trial))
            {
                RollingOrigins.Score(trial, reconciled.Forecasts is [var forecast] ? forecast.Forecast.Points : [], Score);
            }
        }
    }
}
