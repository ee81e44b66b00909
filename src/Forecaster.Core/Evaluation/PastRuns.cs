using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Evaluation;

/// <summary>Cuts regions off at each origin of a <see cref="Backtest"/>, and puts them through the pipeline as a run would have.</summary>
/// <param name="regions">Whole families.</param>
internal sealed class PastRuns(RollingOrigins plan, IReadOnlyList<RegionRecord> regions, bool isHolding)
{
    /// <summary>How many times <see cref="Score"/> runs the pipeline.</summary>
    public int Origins => Folds.Count;

    private ILookup<int, (string Key, string Indicator, Fold Fold)> Folds => field ??= regions
        .SelectMany(region => region.Series.SelectMany(series => plan.Folds(region.Counts.ToArray(), series.Indicator)
            .Select(fold => (region.Key, series.Indicator, Fold: fold))))
        .OrderBy(one => one.Fold.Origin)
        .ToLookup(one => one.Fold.Origin);

    /// <summary>Scores one model in all the series that it suits.</summary>
    /// <param name="name">Of the scores.</param>
    /// <param name="onOrigin">Called after each origin.</param>
    /// <returns>Each with the key of its region.</returns>
    public List<(string Key, ModelScore Score)> Score(ModelChoice choice, string name, bool isReconciling, Action onOrigin)
    {
        var scores = new Dictionary<(string Key, string), ModelScore>();
        foreach (var folds in Folds)
        {
            var store = new MemoryStore(regions.AsParallel().Select(region => Until(folds.Key, region, choice)));
            var published = store.Forecast(plan.Horizon, isHolding, isReconciling).ToDictionary(one => one.Region.Key);
            foreach (var (key, indicator, fold) in folds.Where(one => choice.Kind.Suits(one.Indicator)))
            {
                var score = scores.GetValueOrDefault((key, indicator)) ?? (scores[(key, indicator)] = new ModelScore(indicator, name));
                if (published[key].FailureOf(indicator) is { } failure)
                {
                    score.Fail(fold.Outcomes.Count, $"from {fold.Origin}: {failure.Reason}");
                }
                else
                {
                    fold.Score(published[key].Find(indicator)?.Forecast, score);
                }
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
