using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.History;
using Forecaster.Core.Models;

namespace Forecaster.Core.Evaluation;

/// <summary>What one model makes of one series by itself, with no relatives, to be set beside other models.</summary>
/// <param name="Forecast">From all the counts. Empty where there is a <paramref name="Failure"/>.</param>
internal sealed record ModelTrack(
    ModelChoice Choice, ModelScore Score, FilterTrace Trace, IReadOnlyList<ForecastPoint> Forecast, string? Failure)
{
    /// <summary>Bounds the work for one request, however long the series.</summary>
    public const int MostOrigins = 40;

    /// <summary>The series' own model first, then every other that suits the indicator, then the baselines.</summary>
    /// <param name="counts">The region's counts of any indicators.</param>
    public static IEnumerable<ModelTrack> Compare(IReadOnlyList<Count> counts, string indicator, ModelChoice assigned, int horizon)
    {
        var folds = new RollingOrigins(horizon).Folds(counts, indicator).TakeLast(MostOrigins).ToList();
        return ModelCatalog.All.Where(kind => kind.Suits(indicator)).Select(kind => new ModelChoice(kind, []))
            .Prepend(assigned)
            .Concat(Baseline.All)
            .DistinctBy(choice => choice.Kind.Name)
            .Select(choice => Follow(choice, indicator, counts, folds, horizon));
    }

    private static ModelTrack Follow(ModelChoice choice, string indicator, IReadOnlyList<Count> counts, List<Fold> folds, int horizon)
    {
        var score = new ModelScore(indicator, choice.Kind.Name);
        try
        {
            var model = choice.For(indicator);
            var state = model.Advance(null, counts) ?? throw new InputException($"there is no count of {indicator}");
            var forecast = model.Forecast(state, horizon)[0].Points;
            return new(choice, Backtest.ScoreModel(folds, model, score), FilterTrace.Of(model, indicator, counts), forecast, null);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // One model never stops another.
            return new(choice, score, new FilterTrace([], []), [], exception.Message);
        }
    }
}
