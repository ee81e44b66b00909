using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes a forecast say that it is conditional, on what, and what it would be otherwise.</summary>
internal static class ConditionalForecasts
{
    /// <summary>Names, among a forecast's details, the region's own assumptions that it meets.</summary>
    public const string Detail = "assumptions";

    /// <summary>Those of the region's assumptions that bear on the forecast. A rate does only where the model has taken it in.</summary>
    public static List<Assumed> AssumptionsOf(SeriesForecast forecast) =>
    [
        .. forecast.Region.Details.AssumedAfter(forecast.Origin).Where(one =>
            one.Indicator == forecast.Indicator || (Assumed.IsRate(one.Indicator) && forecast.Forecast.Unconditional is not null)),
    ];

    public static RegionForecasts WithoutAssumptions(RegionForecasts own)
    {
        var region = own.Region.Bare(own.Region.Details with { Assumptions = [] });
        return own.Map(one => one with { Region = region, Forecast = one.Forecast.Unconditional ?? one.Forecast }) with { Region = region };
    }

    /// <param name="unconditional">The same forecast, reconciled in a family with no assumptions.</param>
    public static SeriesForecast Of(SeriesNode node, SeriesForecast unconditional)
    {
        var forecast = node.ToForecast();
        var pairs = forecast.Forecast.Points.Zip(unconditional.Forecast.Points, (now, otherwise) => (Now: now, Otherwise: otherwise))
            .ToList();
        if (node.Assumptions is [] && pairs.TrueForAll(pair => pair.Now.Value == pair.Otherwise.Value))
        {
            return forecast;
        }

        Warning warning = node.Assumptions is not [] ? new Warning.Assumes([.. node.Assumptions])
            : node.AssumedAbove is not [] ? new Warning.AncestorAssumes([.. node.AssumedAbove])
            : new Warning.RelativeAssumes();
        var points =
            pairs.Select(pair => pair.Now with { Unconditional = pair.Otherwise.Value, Unreconciled = pair.Otherwise.Unreconciled });
        var shown = forecast.Forecast with { Points = [.. points] };
        return forecast with
        {
            Forecast = warning is Warning.Assumes own ? shown.With(Detail, own.Statement) : shown,
            Warnings = [.. forecast.Warnings, warning],
            LastShift = forecast.Indicator == Indicators.Population && node.OwnPoint(node.LastYear).Value is > 0 and var last
                ? (double)node[node.LastYear].Value / last
                : null,
        };
    }
}
