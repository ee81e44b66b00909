namespace Forecaster.Core.Regions;

/// <summary>The forecasts that a region's states give, by indicator, and the series that gave none.</summary>
internal sealed record RegionForecasts(IReadOnlyList<SeriesForecast> Forecasts, IReadOnlyList<SeriesFailure> Failures)
{
    /// <summary>The first year of counts that a correction and <see cref="Of"/> need.</summary>
    public static int FirstYearNeeded(RegionRecord region) => Math.Min(region.FirstYearNeeded([]), Denominators.FirstYearNeeded(region));

    /// <summary>A region that has ended has none.</summary>
    /// <param name="horizon">For the series that have none of their own.</param>
    public static RegionForecasts Of(RegionRecord region, int horizon, UsualOrigins usual)
    {
        var forecasts = new List<SeriesForecast>();
        var failures = new List<SeriesFailure>();
        foreach (var series in region.Details.EndedIn is null ? region.Series : [])
        {
            if ((series.Failure ?? TryForecast(series)) is { } reason)
            {
                failures.Add(new SeriesFailure(region, series.Indicator, reason));
            }
        }

        return new RegionForecasts(forecasts.Count > 1 ? Denominators.Own(OnePerIndicator(forecasts, failures)) : forecasts, failures);

        // Gives why the model failed, or null.
        string? TryForecast(Series series)
        {
            try
            {
                forecasts.AddRange(SeriesForecaster.Forecast(region, series, series.Choice.Horizon ?? horizon, usual));
                return null;
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                return exception.Message;
            }
        }
    }

    // A counted series speaks for itself. Among models that infer the same thing, the one with the latest counts does.
    private static List<SeriesForecast> OnePerIndicator(List<SeriesForecast> forecasts, List<SeriesFailure> failures) =>
    [
        .. forecasts
            .Where(forecast => !failures.Exists(failure => failure.Indicator == forecast.Forecast.Indicator))
            .OrderBy(forecast => forecast.Forecast.Indicator, StringComparer.Ordinal)
            .ThenBy(forecast => forecast.Inferred)
            .ThenByDescending(forecast => forecast.Origin)
            .DistinctBy(forecast => forecast.Forecast.Indicator),
    ];
}
