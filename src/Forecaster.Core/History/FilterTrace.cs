using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.History;

/// <param name="Norm">The spectral norm of the covariance once the year's counts are taken in.</param>
internal sealed record YearNorm(int Year, double Norm);

/// <summary>A replay of a series through its model: the one-step-ahead predictions, and the covariance norm after each year.</summary>
/// <param name="Predictions">For each year after the first count, the forecast from the counts before it.</param>
internal sealed record FilterTrace(IReadOnlyList<ForecastPoint> Predictions, IReadOnlyList<YearNorm> Norms)
{
    /// <param name="indicator">The indicator to trace: the model's own, or one that it infers.</param>
    public static FilterTrace Of(Model model, string indicator, IReadOnlyList<Count> counts)
    {
        var (predictions, norms) = (new List<ForecastPoint>(), new List<YearNorm>());
        ModelState? state = null;
        foreach (var year in counts.Where(c => c.Indicator == model.Indicator && !c.IsWithdrawn).Select(c => c.Year).Distinct().Order())
        {
            predictions.AddRange(model.TryForecast(state, indicator, year)?.Points ?? []);
            if (model.TryAdvance(state, counts.Where(count => count.Year <= year)) is not { } next)
            {
                break;
            }

            state = next;
            if (CovarianceNorm.Of(model, state) is { } norm)
            {
                norms.Add(new YearNorm(year, norm));
            }
        }

        return new FilterTrace(predictions, norms);
    }
}
