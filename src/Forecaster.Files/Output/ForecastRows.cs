using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Files.Output;

/// <summary>Forecasts as rows: one for each year of the total, then for each year of each group.</summary>
internal static class ForecastRows
{
    private static readonly string[] Columns =
    [
        "region", "indicator", "model", "origin", "year", "value", "lower80", "upper80", "lower95", "upper95",
        "sex", "age", "inferred", "name", "details", "unreconciled", "withParent", "withChildren", "note", "warnings",
        "alone", "population", "per100k", "per100kLower80", "per100kUpper80", "per100kLower95", "per100kUpper95",
    ];

    /// <summary>Stored forecasts have the same columns as fresh ones, so that the two can be compared as text.</summary>
    public static Rows Of(IEnumerable<ForecastPublished> forecasts) => new(Columns, forecasts.SelectMany(Values));

    public static Rows Of(IEnumerable<SeriesForecast> forecasts) => Of(forecasts.Select(forecast => forecast.ToMessage()));

    private static IEnumerable<object?[]> Values(ForecastPublished forecast)
    {
        // The details and the note are about the whole forecast, so they stand once, on its first row.
        var (details, note) = (forecast.Details, forecast.Reconciliation?.Note);
        var (withParent, withChildren) = (forecast.Reconciliation?.WithParent?.ToWord(), forecast.Reconciliation?.WithChildren?.ToWord());
        var (origin, warnings) = ((object)forecast.Origin, forecast.Warnings.Kinds());
        foreach (var part in (forecast.Groups ?? []).Prepend(new GroupForecast(null, null, forecast.Points)))
        {
            foreach (var point in part.Points)
            {
                var rate = point.Per100k;
                yield return
                [
                    forecast.Region, forecast.Indicator, forecast.Model, origin,
                    point.Year, point.Value, point.Lower80, point.Upper80, point.Lower95, point.Upper95,
                    part.Sex?.ToWord(), part.Age, forecast.Inferred ? true : null, forecast.Name, details,
                    point.Unreconciled, withParent, withChildren, note, warnings,
                    point.Alone, point.Population, rate?.Value, rate?.Lower80, rate?.Upper80, rate?.Lower95, rate?.Upper95,
                ];
                (details, note) = (null, null);
            }
        }
    }
}
