using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>The forecast of a parent's total as a series of its own, apart from its children's forecasts.</summary>
/// <param name="Steadiness">The chance that the total has a <see cref="SteadyRate"/>, in which case its children can add nothing.</param>
internal sealed record TotalForecast(IndicatorForecast Forecast, double Steadiness = 0)
{
    /// <summary>By <c>auto</c>, from the parent's recent totals.</summary>
    /// <returns>Null where it has no history, or none that is recent enough.</returns>
    public static TotalForecast? OfHistory(SeriesForecast parent, FamilyConstants constants)
    {
        if (parent.History is not [.., var last] || parent.Forecast.LastYear - last.Year > 2 * Limits.Horizon)
        {
            return null;
        }

        var model = new AutoModel(parent.Indicator, constants.Auto);
        var state = model.Advance(null, Array.ConvertAll(parent.History, total => total.ToCount(parent.Indicator)).AsSpan())!;
        var steady = new SteadyRate(parent.Indicator == Indicators.Population ? [] : Logs(parent.History));
        var ceiling = parent.IsSum ? Distribution.Largest : parent.Forecast.Years[0].Distribution.Ceiling;
        var years = Array.ConvertAll(
            steady.Blend(model.Ahead(state, parent.Forecast.LastYear - last.Year)),
            year => BankForecast.ToDistribution(constants.Auto, year, ceiling));
        return new(FarIntervals.Narrowed(new(parent.Indicator, last.Year + 1, years), constants.Auto), steady.Probability);
    }

    /// <summary>The totals since the last break. Half a case is added to their sum, so that a record of zeros has a rate.</summary>
    private static List<NoisyLog> Logs(YearlyTotal[] history)
    {
        var since = history[Math.Max(Array.FindLastIndex(history, total => total.IsBreak), 0)..];
        var variance = PoissonNoise.LogVariance((since.Sum(total => total.Value) + 0.5) / since.Length);
        return [.. since.Select(total => new NoisyLog(total.Year, Math.Log(1 + total.Value), variance))];
    }
}
