using Forecaster.Contracts;

namespace Forecaster.Core.Models;

/// <summary>What a model expects of one indicator.</summary>
internal sealed record IndicatorForecast(string Indicator, IReadOnlyList<ForecastPoint> Points)
{
    // Whole numbers up to here survive a JSON reader that has only doubles.
    private const double Largest = 1e15;

    public IReadOnlyList<GroupForecast>? Groups { get; init; }

    /// <summary>Further findings by camelCase name: finite numbers, text or booleans.</summary>
    /// <exception cref="ArithmeticException">A number is not finite, which JSON cannot hold. Only that series then fails.</exception>
    public IReadOnlyDictionary<string, object>? Details
    {
        get;
        init => field = value?.FirstOrDefault(detail => detail.Value is double number && !double.IsFinite(number)).Key is { } name
            ? throw new ArithmeticException($"The estimate of {name} is not a finite number.")
            : value;
    }

    /// <summary>The forecast as it would be without the assumptions that the model has taken in. Null where it has taken none.</summary>
    public IndicatorForecast? Unconditional { get; init; }

    public IndicatorForecast With(string detail, object value) =>
        this with { Details = new Dictionary<string, object>(Details?.AsEnumerable() ?? []) { [detail] = value } };

    /// <summary>The forecast without its first years.</summary>
    public IndicatorForecast After(int years) => years == 0 ? this : this with
    {
        Points = [.. Points.Skip(years)],
        Groups = Groups?.Select(group => group with { Points = [.. group.Points.Skip(years)] }).ToList(),
        Unconditional = Unconditional?.After(years),
    };

    /// <summary>Rounds five quantiles to whole numbers, none below zero or above the ceiling.</summary>
    /// <exception cref="ArithmeticException">A quantile is not a number.</exception>
    public static ForecastPoint Point(
        int year, double lower95, double lower80, double median, double upper80, double upper95, double ceiling = Largest)
    {
        return new ForecastPoint(year, Whole(median), Whole(lower80), Whole(upper80), Whole(lower95), Whole(upper95));

        long Whole(double quantile) => double.IsNaN(quantile)
            ? throw new ArithmeticException($"The forecast for {year} is not a number.")
            : (long)Math.Round(Math.Clamp(quantile, 0, Math.Min(ceiling, Largest)));
    }
}
