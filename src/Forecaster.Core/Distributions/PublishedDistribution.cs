using Forecaster.Contracts;

namespace Forecaster.Core.Distributions;

/// <summary>A forecast as it is published, with the distribution of each of its points.</summary>
internal sealed record PublishedDistribution(ForecastPublished Forecast, IReadOnlyList<Distribution> Years)
{
    /// <summary>For a version that an earlier release stored, which has only five whole numbers for each year.</summary>
    public static PublishedDistribution FromPoints(ForecastPublished forecast) =>
        new(forecast, [.. forecast.Points.Select(Distribution.FromPoint)]);

    /// <returns>Null where the forecast does not cover the year.</returns>
    public (ForecastPoint Point, Distribution Distribution)? In(int year) =>
        year - Forecast.Origin - 1 is var i && i >= 0 && i < Years.Count ? (Forecast.Points[i], Years[i]) : null;
}
