using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// A backtest that cuts the regions off at each origin, and forecasts them as a run would have done: with holds, siblings and
/// reconciliation. That replays their counts each time, so <see cref="RollingOrigins.Run"/> serves where it gives the same.
/// </summary>
/// <param name="entrants">Any regions, with their whole families.</param>
internal sealed class PublishedBacktest(RollingOrigins plan, IReadOnlyList<RegionRecord> entrants, bool isHolding)
{
    /// <summary>Follows a model's name in the scores, where they are given both before and after reconciliation.</summary>
    public const string Suffix = "+reconciled";

    /// <summary>How many times <see cref="Run"/> forecasts them all.</summary>
    public int Origins => Trials.Count;

    private ILookup<int, (string Key, string Indicator, Trial Trial)> Trials => field ??= entrants
        .SelectMany(region => region.Series.SelectMany(series => plan.Trials(region.Counts.ToArray(), series.Indicator)
            .Select(trial => (region.Key, series.Indicator, Trial: trial))))
        .OrderBy(one => one.Trial.Origin)
        .ToLookup(one => one.Trial.Origin);

    /// <summary>The regions whose forecasts may rest on more than their model: on relatives, or on a review of their counts.</summary>
    public static List<RegionRecord> Dependent(IReadOnlyList<RegionRecord> regions)
    {
        var successors = regions.SelectMany(region => region.Details.Successors).Select(RegionKey.Of).ToHashSet();
        return
        [
            .. regions.Where(region => region.IsRelated || region.Details.EndedIn is not null
                || successors.Contains(region.Key) || HoldDetector.NeedsFullCheck(region.Counts, unloaded: null)),
        ];
    }

    /// <summary>Scores one model in all the series that it suits.</summary>
    /// <param name="name">Of the scores.</param>
    /// <param name="onOrigin">Called after each origin.</param>
    /// <returns>Each with the key of its region.</returns>
    public List<(string Key, ModelScore Score)> Run(ModelChoice choice, string name, bool isReconciling, Action onOrigin)
    {
        var scores = new Dictionary<(string Key, string), ModelScore>();
        foreach (var trials in Trials)
        {
            var store = new MemoryStore(entrants.AsParallel().Select(region => Until(trials.Key, region, choice)));
            var published = store.Regions.Zip(store.Forecast(plan.Horizon, isHolding, isReconciling))
                .ToDictionary(pair => pair.First.Key, pair => pair.Second);
            foreach (var (key, indicator, trial) in trials.Where(one => choice.Kind.Suits(one.Indicator)))
            {
                var score = scores.GetValueOrDefault((key, indicator)) ?? (scores[(key, indicator)] = new ModelScore(indicator, name));
                var (forecasts, failures) = published[key];
                if (failures.FirstOrDefault(failure => failure.Indicator == indicator) is { } failure)
                {
                    score.Fail(trial.Outcomes.Count, $"from {trial.Origin}: {failure.Reason}");
                    continue;
                }

                var forecast = forecasts.FirstOrDefault(one => one.Forecast.Indicator == indicator);
                RollingOrigins.Score(trial, forecast?.Forecast, score);
            }

            onOrigin();
        }

        return [.. scores.Select(one => (one.Key.Key, one.Value))];
    }

    private static RegionRecord Until(int origin, RegionRecord region, ModelChoice choice)
    {
        // In its last year nobody need have known that it would end.
        var details = region.Details.EndedIn >= origin ? region.Details with { EndedIn = null, Successors = [] } : region.Details;
        var cut = new RegionRecord(region.Key, details with { Assumptions = [] }) { MayHaveChildren = region.MayHaveChildren };
        foreach (var (count, report, _) in region.Counts.Current.TakeWhile(one => one.Count.Year <= origin))
        {
            cut.Record(count, report, renews: false);
        }

        foreach (var series in cut.Series.Where(series => choice.Kind.Suits(series.Indicator)))
        {
            series.Assign(choice, default);
        }

        return cut;
    }
}
