using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>The first stage: what each region's own models forecast, before any relative has a bearing on it.</summary>
internal static class BaseForecasts
{
    private const int RegionsInTask = 400;

    // A region with sexes and ages has as many counts as a hundred others, and takes as long. Judgements, like the size of a task.
    private const int WeightOfGroups = 100;

    /// <summary>The first year of counts that must be loaded, for a region with neither parent nor children.</summary>
    public static int FirstYearNeededAlone(RegionRecord region) =>
        Math.Min(region.FirstYearNeeded([]), Denominators.FirstYearNeeded(region));

    /// <summary>The same in a family, whose stages read each member's recent counts.</summary>
    public static int FirstYearNeededInFamily(RegionRecord region) => region.Series
        .Select(series => (series.State?.Year - YearlyTotal.MostYears + 1) ?? Series.UpToDate)
        .Append(FirstYearNeededAlone(region))
        .Min();

    public static IReadOnlyList<RegionForecasts> Of(IEnumerable<RegionRecord> regions, PipelineSettings settings) =>
        regions is IReadOnlyCollection<RegionRecord> few && few.Sum(Weight) <= RegionsInTask
            ? [.. few.Select(region => FilterAndForecast(region, settings))]
            : [.. regions.ChunksByWeight(Weight, RegionsInTask)
                .InParallel(chunk => chunk.ConvertAll(region => FilterAndForecast(region, settings)))
                .SelectMany(forecasts => forecasts)];

    /// <summary>The forecasts that a region's states give as they stand, even if it has ended.</summary>
    public static RegionForecasts Of(RegionRecord region, PipelineSettings settings)
    {
        var forecasts = new List<SeriesForecast>();
        var failures = new List<SeriesFailure>();
        foreach (var series in region.Series)
        {
            if (TryForecast(series) is { } reason)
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
                forecasts.AddRange(SeriesForecaster.Forecast(region, series, settings));
                return null;
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                return exception.Message;
            }
        }
    }

    private static long Weight(RegionRecord region) =>
        region.IsUnderCohort || region.Find(Indicators.Population)?.Counted is { LastValue: null } ? WeightOfGroups : 1;

    // Regions in memory keep no states, which would be most of their size. So theirs are worked out here, and dropped again.
    private static RegionForecasts FilterAndForecast(RegionRecord region, PipelineSettings settings)
    {
        var hadStates = region.IsCorrected;
        region.Correct();
        var forecasts = region.IsRelated ? ForFamily(Of(region, settings), settings.Horizon) : Of(region, settings);
        if (!hadStates)
        {
            region.Shelve();
        }

        return forecasts;
    }

    // A series that is counted comes before one that is inferred, and among those the one with the latest origin.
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
    /// Keeps the recent totals, which the family's stages need, and lets go of the rest, so that a large family fits in memory.
    /// </summary>
    private static RegionForecasts ForFamily(RegionForecasts own, Horizon horizon)
    {
        var (bare, counts) = (own.Region.Bare(withHorizons: horizon.Until is null), own.Region.CountsWithInheritance);
        return new RegionForecasts(
            bare,
            [.. own.Forecasts.Select(one => WithHistory(one, counts, bare))],
            own.Failures is [] ? [] : [.. own.Failures.Select(one => one with { Region = bare })]);
    }

    private static SeriesForecast WithHistory(SeriesForecast forecast, Count[] counts, RegionRecord bare)
    {
        var (origin, lastUsed) = (forecast.Origin, forecast.Region.Find(forecast.SeriesIndicator!)!.State?.Year ?? forecast.Origin);
        var history = YearlyTotal.Recent(counts, forecast.Indicator, lastUsed);

        // A successor's last change is declared, and so is no sign of another boundary.
        var mayShowBoundary = forecast.Indicator == Indicators.Population && forecast.Region.Inheritance is null;
        return forecast with
        {
            Region = bare,
            History = history,
            IsConfirmed = forecast.Region.Counts.IsConfirmed(forecast.Indicator, origin),
            LastCount = history is [.., var last] && last.Year == origin ? last.Value : forecast.LastCount,
            PreviousCount = mayShowBoundary && history is [.., var previous, _] && previous.Year == origin - 1 ? previous.Value : null,
        };
    }
}
