namespace Forecaster.Core.Regions;

/// <summary>A region's forecasts, by indicator, and the series that gave none. Each stage of the pipeline takes and gives these.</summary>
internal sealed record RegionForecasts(RegionRecord Region, IReadOnlyList<SeriesForecast> Forecasts, IReadOnlyList<SeriesFailure> Failures)
{
    /// <summary>Set only while a declared end or split is not yet complete.</summary>
    public Departure? Departure { get; init; }

    /// <summary>Whether it has ended, and is no longer a part of any sum.</summary>
    public bool HasLeft => Region.Details.EndedIn is not null && Departure is not ({ IsLater: true } or { StandsIn: true });

    /// <summary>How many points its forecasts have, with those of their groups. It is what their messages and rows grow with.</summary>
    public long Points => Forecasts.Sum(one => one.Forecast.Years.Length * (1L + (one.Forecast.Ages?.Groups.Count ?? 0)));

    public SeriesForecast? Find(string indicator) => Forecasts.FirstOrDefault(one => one.Indicator == indicator);

    public SeriesFailure? FailureOf(string indicator) => Failures.FirstOrDefault(one => one.Indicator == indicator);

    /// <summary>The same with each forecast changed.</summary>
    public RegionForecasts Map(Func<SeriesForecast, SeriesForecast> change) => this with { Forecasts = [.. Forecasts.Select(change)] };
}
