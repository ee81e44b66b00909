using Forecaster.Contracts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Models;

/// <summary>What is expected of one indicator, as a distribution for each year.</summary>
/// <param name="Years">From <paramref name="FirstYear"/> on. The array is never changed.</param>
internal sealed record IndicatorForecast(string Indicator, int FirstYear, YearForecast[] Years)
{
    /// <exception cref="ArithmeticException">A distribution is not a number. Only that series then fails.</exception>
    public IndicatorForecast(string indicator, int firstYear, ReadOnlySpan<Distribution> distributions)
        : this(indicator, firstYear, new YearForecast[distributions.Length])
    {
        for (var i = 0; i < Years.Length; i++)
        {
            Years[i] = distributions[i].IsNumber
                ? new YearForecast(distributions[i])
                : throw new ArithmeticException($"The forecast for {firstYear + i} is not a number.");
        }
    }

    public int LastYear => FirstYear + Years.Length - 1;

    /// <summary>The years as they are published. They are rounded afresh at each call.</summary>
    public IReadOnlyList<ForecastPoint> Points
    {
        get
        {
            var points = new ForecastPoint[Years.Length];
            for (var i = 0; i < points.Length; i++)
            {
                points[i] = Years[i].ToPoint(FirstYear + i, Changes?[i]);
            }

            return points;
        }
    }

    public IReadOnlyList<GroupForecast>? Groups { get; init; }

    /// <summary>Each year's births, deaths and migrants, for a total that has sexes and ages.</summary>
    public PopulationChange[]? Changes { get; init; }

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

    public ref readonly YearForecast this[int year] => ref Years[year - FirstYear];

    /// <summary>For a model that gives five whole numbers for each of some consecutive years.</summary>
    public static IndicatorForecast FromPoints(string indicator, IReadOnlyList<ForecastPoint> points) =>
        new(indicator, points[0].Year, [.. points.Select(point => new YearForecast(Distribution.FromPoint(point)))]);

    public IndicatorForecast With(string detail, object value) =>
        this with { Details = new Dictionary<string, object>(Details?.AsEnumerable() ?? []) { [detail] = value } };

    /// <summary>The forecast for some of its years.</summary>
    public IndicatorForecast Between(int first, int last)
    {
        var kept = (first - FirstYear)..(last - FirstYear + 1);
        return (first, last) == (FirstYear, LastYear) ? this : this with
        {
            FirstYear = first,
            Years = Years[kept],
            Changes = Changes?[kept],
            Groups = Groups?.Select(group => group with { Points = [.. group.Points.Take(kept)] }).ToList(),
            Unconditional = Unconditional?.Between(first, last),
        };
    }
}
