using Forecaster.Core.Counts;

namespace Forecaster.Core.Models;

/// <summary>
/// Calls to a model that give null where it fails. They serve callers that pass only part of a series' counts,
/// which a model may refuse though it accepts the whole.
/// </summary>
internal static class GuardedCalls
{
    /// <returns>Null where the series has no count, or the model fails.</returns>
    public static ModelState? TryAdvance(this Model model, ModelState? state, IEnumerable<Count> counts)
    {
        try
        {
            return model.Advance(state, counts);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>The forecast of an indicator up to a year, or null where the state gives none that far.</summary>
    public static IndicatorForecast? TryForecast(this Model model, ModelState? state, string indicator, int lastYear)
    {
        try
        {
            if (lastYear - state?.Year is not (> 0 and <= 2 * Limits.Horizon and { } horizon))
            {
                return null;
            }

            return indicator != model.Indicator && Indicators.IsVitalEvent(indicator)
                ? Events(model.Forecast(state!, horizon + 1)[0], indicator)?.Between(state!.Year + 1, lastYear)
                : model.Forecast(state!, horizon).FirstOrDefault(forecast => forecast.Indicator == indicator);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return null;
        }
    }

    private static IndicatorForecast? Events(IndicatorForecast people, string indicator) => people.Ages is null
        ? null
        : new(indicator, people.FirstYear, [.. people.Years.Select((_, i) => people.EventsIn(people.FirstYear + i, indicator))
            .OfType<YearForecast>()]);
}
