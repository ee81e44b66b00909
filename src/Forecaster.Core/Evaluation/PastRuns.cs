using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Evaluation;

/// <summary>Cuts regions off at each origin of a <see cref="Backtest"/>, and puts them through the pipeline as a run would have.</summary>
/// <param name="regions">Whole families.</param>
internal sealed class PastRuns(RollingOrigins plan, IReadOnlyList<RegionRecord> regions, bool isHolding)
{
    /// <summary>Follows a model's name in the scores of parents that have no counts of their own.</summary>
    public const string SumSuffix = "+sum";

    /// <summary>How many times <see cref="Score"/> runs the pipeline.</summary>
    public int Origins => Folds.Count;

    private Dictionary<string, RegionRecord> ByKey => field ??= regions.ToDictionary(region => region.Key);

    private ILookup<int, (string Key, string Indicator, Fold Fold)> Folds => field ??= regions
        .SelectMany(region => region.Series.SelectMany(series => plan.Folds(region.Counts.ToArray(), series.Indicator)
            .Select(fold => (region.Key, series.Indicator, Fold: fold))))
        .OrderBy(one => one.Fold.Origin)
        .ToLookup(one => one.Fold.Origin);

    /// <summary>Scores one model in all the series that it suits, and in their sums.</summary>
    /// <param name="name">Of the scores.</param>
    /// <param name="withBaselines">Whether to score the baselines on the sums too.</param>
    /// <param name="onOrigin">Called after each origin.</param>
    /// <returns>Each with the key of its region.</returns>
    public List<(string Key, ModelScore Score)> Score(
        ModelChoice choice, string name, bool isReconciling, bool withBaselines, Action onOrigin)
    {
        var scores = new Dictionary<(string Key, string Indicator, string Model), ModelScore>();
        foreach (var folds in Folds)
        {
            var store = new MemoryStore(regions.AsParallel().Select(region => Until(folds.Key, region, choice)));
            var published = store.Forecast(plan.Horizon, isHolding, isReconciling).ToDictionary(one => one.Region.Key);
            foreach (var (key, indicator, fold) in folds.Where(one => choice.Kind.Suits(one.Indicator)))
            {
                var score = ScoreOf(key, indicator, name);
                if (published[key].FailureOf(indicator) is { } failure)
                {
                    score.Fail(fold.Outcomes.Count, $"from {fold.Origin}: {failure.Reason}");
                }
                else
                {
                    fold.Score(published[key].Find(indicator)?.Forecast, score);
                }
            }

            foreach (var (sum, fold) in SumFolds(published.Values, folds.Key).Where(one => choice.Kind.Suits(one.Sum.Indicator)))
            {
                fold.Score(sum.Forecast, ScoreOf(sum.Region.Key, sum.Indicator, choice.Kind.Name + SumSuffix));
                foreach (var baseline in withBaselines ? Baseline.All : [])
                {
                    var score = ScoreOf(sum.Region.Key, sum.Indicator, baseline.Kind.Name + SumSuffix);
                    Backtest.ScoreModel([fold], baseline.For(sum.Indicator), score);
                }
            }

            onOrigin();
        }

        return [.. scores.Select(one => (one.Key.Key, one.Value))];

        ModelScore ScoreOf(string key, string indicator, string model) =>
            scores.GetValueOrDefault((key, indicator, model)) ?? (scores[(key, indicator, model)] = new ModelScore(indicator, model));
    }

    /// <summary>Each sum that lacks no part, with what those same parts counted in the years that they all did.</summary>
    private IEnumerable<(SeriesForecast Sum, Fold Fold)> SumFolds(IEnumerable<RegionForecasts> published, int origin)
    {
        var hierarchy = new Hierarchy<RegionForecasts>(published, one => one.Region.Key, one => one.Region.ParentKey);
        var sums = new Dictionary<(string Key, string Indicator), List<Count>>();
        foreach (var parent in hierarchy.ChildrenFirst())
        {
            foreach (var sum in parent.Forecasts.Where(one => one is { IsSum: true, Coherence.WithChildren: Fit.AddsUp }))
            {
                var parts = hierarchy.ChildrenOf(parent).Where(child => child.Find(sum.Indicator)?.Coherence.IsPartOfParent == true)
                    .Select(child => child.Region.Key)
                    .Select(key => sums.GetValueOrDefault((key, sum.Indicator)) ?? Years.Totals(ByKey[key].Counts.ToArray(), sum.Indicator))
                    .ToList();
                var counts = sums[(parent.Region.Key, sum.Indicator)] = parts.Exists(part => part is []) ? [] : SummedHistory.Of(parts);
                foreach (var fold in plan.Folds(counts, sum.Indicator).Where(fold => fold.Origin == origin))
                {
                    yield return (sum, fold);
                }
            }
        }
    }

    private static RegionRecord Until(int origin, RegionRecord region, ModelChoice choice)
    {
        // In its last year nobody need have known that it would end.
        var details = region.Details.EndedIn >= origin ? region.Details with { EndedIn = null, Successors = [] } : region.Details;
        details = details with { Assumptions = [], Splits = [.. details.Splits.Where(split => split.LastYear < origin)] };
        var cut = new RegionRecord(region.Key, details) { MayHaveChildren = region.MayHaveChildren };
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
