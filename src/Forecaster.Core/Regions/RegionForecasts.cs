using Forecaster.Contracts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>What is published for one indicator of a region.</summary>
/// <param name="Inferred">The indicator is not the series' own, and the region has no counts of it.</param>
internal sealed record SeriesForecast(RegionRecord Region, ModelChoice Choice, int Origin, IndicatorForecast Forecast, bool Inferred)
{
    /// <summary>That of the series whose model made the forecast. Null for a sum of children.</summary>
    public string? SeriesIndicator { get; init; }

    /// <summary>The count of the whole region in the origin year. It is looked up only where there is a parent or a child.</summary>
    public double? LastCount { get; init; }

    public Reconciliation? Reconciliation { get; init; }

    /// <summary>The message's content. A run adds the ids and the version.</summary>
    public ForecastPublished ToMessage() => new()
    {
        EventId = Guid.Empty,
        RunId = Guid.Empty,
        Version = 0,
        Region = Region.Region,
        Name = Region.Name,
        Indicator = Forecast.Indicator,
        Model = Choice.Kind.Name,
        Origin = Origin,
        Inferred = Inferred,
        Points = Forecast.Points,
        Groups = Forecast.Groups,
        Details = Forecast.Details,
        Reconciliation = Reconciliation,
    };
}

internal sealed record SeriesFailure(RegionRecord Region, string Indicator, string Reason);

/// <summary>The forecasts that a region's states give, by indicator, and the series that gave none.</summary>
internal sealed record RegionForecasts(IReadOnlyList<SeriesForecast> Forecasts, IReadOnlyList<SeriesFailure> Failures)
{
    public static RegionForecasts Of(RegionRecord region, int horizon)
    {
        var forecasts = new List<SeriesForecast>();
        var failures = new List<SeriesFailure>();
        foreach (var series in region.Series)
        {
            if ((series.Failure ?? TryForecast(region, series, horizon, forecasts)) is { } reason)
            {
                failures.Add(new SeriesFailure(region, series.Indicator, reason));
            }
        }

        return new RegionForecasts(forecasts.Count > 1 ? OnePerIndicator(forecasts, failures) : forecasts, failures);
    }

    /// <returns>Why the model failed, or null.</returns>
    private static string? TryForecast(RegionRecord region, Series series, int horizon, List<SeriesForecast> forecasts)
    {
        if (series.State is not { } state)
        {
            return null;
        }

        try
        {
            foreach (var made in series.Model.Forecast(state, horizon))
            {
                forecasts.Add(new SeriesForecast(region, series.Choice, state.Year, made, made.Indicator != series.Indicator)
                {
                    SeriesIndicator = series.Indicator,
                });
            }

            return null;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return exception.Message;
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
