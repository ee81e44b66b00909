using Forecaster.Contracts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Questions;

/// <summary>A limit that a year's count should keep to. Exactly one of the two is given.</summary>
/// <param name="IsPer100k">Whether the limit is a rate for each 100,000 of the year's population.</param>
internal sealed record Target(int Year, double? AtMost, double? AtLeast, bool IsPer100k)
{
    /// <exception cref="InputException">There is not exactly one limit, or it is no number from zero up.</exception>
    public Target Checked() => (AtMost is null) == (AtLeast is null) ? throw new InputException("give one limit: at most, or at least")
        : (AtMost ?? AtLeast) is >= 0 and < double.PositiveInfinity ? this
        : throw new InputException("the limit must be a number from 0 up");

    /// <exception cref="InputException">The forecast does not cover the year, or has no population for a rate.</exception>
    public TargetChance ChanceIn(PublishedDistribution published)
    {
        var forecast = published.Forecast;
        var series = $"{forecast.Indicator} of {UserText.Quote(forecast.Region)}";
        var (point, distribution) = published.In(Year) ?? throw new InputException(
            $"{series} is forecast for {forecast.Origin + 1} to {forecast.Points[^1].Year}, and not for {Year}"
            + (Year > forecast.Origin ? $": `forecaster run --until {Year}` forecasts that far" : ""));
        var scale = !IsPer100k ? 1
            : point.Population is > 0 and { } people ? people / 100_000.0
            : throw new InputException(
                $"{series} has no population for {Year}, and so no rate: send the region's people, free of warnings");

        // A limit that is a whole count but for the error of the multiplication is taken as that count.
        var limit = Math.Round((AtMost ?? AtLeast)!.Value * scale, 6);
        var chance = AtMost is null ? 1 - distribution.ProbabilityAtMost(Math.Ceiling(limit) - 1) : distribution.ProbabilityAtMost(limit);
        return new TargetChance(
            forecast.Region, forecast.Indicator, Year, Math.Round(chance, 4), IsPer100k, forecast.Version, forecast.Warnings)
        {
            Name = forecast.Name,
            Scenario = forecast.Scenario,
            AtMost = AtMost,
            AtLeast = AtLeast,
        };
    }
}

/// <summary>The chance that a region meets a target.</summary>
/// <param name="Probability">From 0 to 1.</param>
/// <param name="Version">Of the forecast that it is from.</param>
/// <param name="Warnings">That forecast's.</param>
internal sealed record TargetChance(
    string Region, string Indicator, int Year, double Probability, bool Per100k, int Version, IReadOnlyList<ForecastWarning> Warnings)
{
    public string? Name { get; init; }

    /// <summary>Absent for the main forecast. A scenario has no version of its own.</summary>
    public string? Scenario { get; init; }

    public double? AtMost { get; init; }

    public double? AtLeast { get; init; }
}
