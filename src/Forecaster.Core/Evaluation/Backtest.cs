using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// Scores what would have been published at each origin against the counts that followed. That is the pipeline's output, which
/// <see cref="PastRuns"/> gives by replaying every count at every origin. Where no stage but the model bears on a region,
/// <see cref="ScoreModel"/> gives the same numbers from a single pass of the filter.
/// </summary>
/// <param name="regions">Whole families.</param>
internal sealed class Backtest(RollingOrigins plan, IReadOnlyList<RegionRecord> regions, IReadOnlyList<ModelChoice> models)
{
    /// <summary>Follows a model's name in the scores, where they are given both before and after reconciliation.</summary>
    public const string ReconciledSuffix = "+reconciled";

    /// <summary>False to use every count at once.</summary>
    public bool IsHolding { get; init; } = true;

    /// <summary>Whether each model is scored before reconciliation as well as after it.</summary>
    public bool IsBeforeAndAfter { get; init; }

    /// <summary>How many times <see cref="Run"/> runs the pipeline.</summary>
    public int PipelineRuns => Variants.Length * models.Count * Runs.Origins;

    private PastRuns Runs => field ??= new(plan, IsBeforeAndAfter ? regions : NeedingThePipeline(), IsHolding);

    private (string Suffix, bool IsReconciling)[] Variants => IsBeforeAndAfter ? [("", false), (ReconciledSuffix, true)] : [("", true)];

    /// <summary>Adds a model's own errors in one series' folds to a score. A failure costs only the forecasts of that origin.</summary>
    public static ModelScore ScoreModel(IReadOnlyList<Fold> folds, Model model, ModelScore score)
    {
        ModelState? state = null;
        var seen = 0;
        foreach (var fold in folds)
        {
            try
            {
                state = model.Advance(state, fold.Past[seen..])
                    ?? throw new InputException($"the model took no count of {model.Indicator}");
                seen = fold.Past.Count;
                fold.Score(model.Forecast(state, fold.Outcomes[^1].Year - state.Year)[0], score);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                score.Fail(fold.Outcomes.Count, $"from {fold.Origin}: {exception.Message}");
            }
        }

        return score;
    }

    /// <summary>Scores each series of one region under those of the models that suit it, and beside them the baselines.</summary>
    /// <param name="counts">The region's counts of any indicators, in any order.</param>
    /// <param name="known">Scores from the pipeline, which stand in for the model's own.</param>
    /// <returns>By indicator, then in the order of the models. A series with nothing to score is left out.</returns>
    public static List<ModelScore> ScoreRegion(
        RollingOrigins plan, IReadOnlyList<Count> counts, IReadOnlyList<ModelChoice> models, params IEnumerable<ModelScore> known)
    {
        var scores = new List<ModelScore>();
        foreach (var indicator in counts.Select(count => count.Indicator).Distinct().Order(StringComparer.Ordinal))
        {
            var suited = models.Where(choice => choice.Kind.Suits(indicator)).ToList();
            if (suited.Count > 0 && plan.Folds(counts, indicator) is { Count: > 0 } folds)
            {
                foreach (var choice in suited.UnionBy(Baseline.For(suited), choice => choice.Kind.Name))
                {
                    scores.Add(known.FirstOrDefault(score => (score.Indicator, score.Model) == (indicator, choice.Kind.Name))
                        ?? ScoreModel(folds, choice.For(indicator), new ModelScore(indicator, choice.Kind.Name)));
                }
            }
        }

        return scores;
    }

    /// <param name="onPipelineRun">Called after each of the <see cref="PipelineRuns"/>, which are all done before this returns.</param>
    /// <returns>The regions in their order, so that sums of scores have the same bits on any number of cores.</returns>
    public IEnumerable<(RegionRecord Region, List<ModelScore> Scores)> Run(Action onPipelineRun)
    {
        var published = Variants
            .SelectMany(variant => models.SelectMany(choice => Runs.Score(
                choice, choice.Kind.Name + variant.Suffix, variant.IsReconciling, withBaselines: choice == models[0], onPipelineRun)))
            .ToLookup(one => one.Key, one => one.Score);
        return regions.AsParallel().AsOrdered().WithMergeOptions(ParallelMergeOptions.NotBuffered).Select(region =>
            (region, ScoreRegion(plan, region.Counts.ToArray(), models, published[region.Key]).Union(published[region.Key]).ToList()));
    }

    /// <summary>The regions whose forecasts may rest on more than their model: on relatives, predecessors or holds.</summary>
    private List<RegionRecord> NeedingThePipeline()
    {
        var successors =
            regions.SelectMany(region => BoundaryChanges.DeclaredBy(region.Key, region.Details)).Select(one => one.Successor).ToHashSet();
        return
        [
            .. regions.Where(region => region.IsRelated || region.Details.EndedIn is not null
                || successors.Contains(region.Key) || HoldDetector.NeedsFullCheck(region.Counts, unloaded: null)),
        ];
    }
}
