using Forecaster.Contracts;
using Forecaster.Core.Models;

namespace Forecaster.Core.History;

/// <summary>A published forecast, and what it rested on.</summary>
/// <param name="SeriesIndicator">That of the series whose model made it. Null for a sum of children.</param>
/// <param name="RegionVersion">Gives its counts: see <see cref="CountRecord.At"/>.</param>
internal sealed record ForecastVersion(ForecastPublished Forecast, string Parameters, string? SeriesIndicator, int RegionVersion)
{
    /// <inheritdoc cref="Regions.SeriesForecast.HasBorrowedRates"/>
    public bool HasBorrowedRates { get; init; }

    /// <summary>Null for a sum of children.</summary>
    public Model? SetUpModel() =>
        SeriesIndicator is null ? null : UnavailableModel.OrParse(Forecast.Model, Parameters).For(SeriesIndicator);

    public ForecastPoint? PointFor(int year) => Forecast.Points.FirstOrDefault(point => point.Year == year);

    public ExplainedVersion Describe() => new(Forecast.Version, Forecast.PublishedAt, Forecast.Model, Parameters, Forecast.Origin);

    public static int? Number(string field, string? text) => text is null ? null
        : int.TryParse(text, out var version) ? version
        : throw new InputException($"{field} must be the number of a version, not {UserText.Quote(text)}");
}
