using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>The first stage: what each region's own models forecast, before any relative has a bearing on it.</summary>
internal static class BaseForecasts
{
    private const int RegionsInTask = 400;

    /// <summary>The first year of counts that must be loaded, for a region with neither parent nor children.</summary>
    public static int FirstYearNeededAlone(RegionRecord region) =>
        Math.Min(region.FirstYearNeeded([]), Denominators.FirstYearNeeded(region));

    /// <summary>The same in a family. Pooling reads a child's whole past, and reconciliation compares the last counts.</summary>
    public static int FirstYearNeededInFamily(RegionRecord region) => region.Series
        .Select(series => region.Parent is not null && series.Choice.Kind == AutoModel.Kind ? Series.Replay
            : (series.State?.Year - (series.Indicator == Indicators.Population ? 1 : 0)) ?? Series.UpToDate)
        .Append(FirstYearNeededAlone(region))
        .Min();

    public static IReadOnlyList<RegionForecasts> Of(IEnumerable<RegionRecord> regions, PipelineSettings settings) =>
        [.. regions.InChunks(RegionsInTask, chunk => chunk.Select(region => Corrected(region, settings)).ToList())];

    /// <summary>The forecasts that a region's states give as they stand. A region that has ended has none.</summary>
    public static RegionForecasts Of(RegionRecord region, PipelineSettings settings)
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

        return new(region, forecasts.Count > 1 ? Denominators.FromOwnModel(OnePerIndicator(forecasts, failures)) : forecasts, failures);

        // Gives why the model failed, or null. One series never stops another.
        string? TryForecast(Series series)
        {
            try
            {
                forecasts.AddRange(SeriesForecaster.Forecast(region, series, series.Choice.Horizon ?? settings.Horizon, settings.Usual));
                return null;
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                return exception.Message;
            }
        }
    }

    // Regions in memory keep no states, which would be most of their size. So theirs are worked out here, and dropped again.
    private static RegionForecasts Corrected(RegionRecord region, PipelineSettings settings)
    {
        var hadStates = region.IsCorrected;
        region.Correct();
        var forecasts = region.IsRelated ? ForFamily(Of(region, settings)) : Of(region, settings);
        if (!hadStates)
        {
            region.Shelve();
        }

        return forecasts;
    }

    // A counted series speaks for itself. Among models that infer the same thing, the one with the latest counts does.
    private static List<SeriesForecast> OnePerIndicator(List<SeriesForecast> forecasts, List<SeriesFailure> failures) =>
    [
        .. forecasts
            .Where(forecast => !failures.Exists(failure => failure.Indicator == forecast.Indicator))
            .OrderBy(forecast => forecast.Indicator, StringComparer.Ordinal)
            .ThenBy(forecast => forecast.Inferred)
            .ThenByDescending(forecast => forecast.Origin)
            .DistinctBy(forecast => forecast.Indicator),
    ];

    /// <summary>
    /// Keeps the last counts, which reconciliation needs, and lets go of the rest, so that a large family fits in memory.
    /// </summary>
    private static RegionForecasts ForFamily(RegionForecasts own)
    {
        var (bare, counts) = (own.Region.Bare(own.Region.Details), own.Region.UsedCounts);
        return new RegionForecasts(
            bare,
            [.. own.Forecasts.Select(one => WithLastCounts(one, counts) with { Region = bare })],
            [.. own.Failures.Select(one => one with { Region = bare })]);
    }

    private static SeriesForecast WithLastCounts(SeriesForecast forecast, Count[] counts)
    {
        // A successor's last change is declared, and so is no sign of another boundary.
        var (indicator, origin) = (forecast.Indicator, forecast.Origin);
        var from = indicator == Indicators.Population && forecast.Region.Inheritance is null ? origin - 1 : origin;
        var totals = Years.Totals(Array.FindAll(counts, count => count.Year >= from && count.Year <= origin), indicator);
        return forecast with
        {
            LastCount = totals is [.., var last] && last.Year == origin ? last.Value : forecast.LastCount,
            PreviousCount = totals is [var previous, _] ? previous.Value : null,
        };
    }
}
