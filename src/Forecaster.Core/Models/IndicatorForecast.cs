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
                points[i] = Years[i].ToPoint(FirstYear + i, Ages?.Years[i]);
            }

            return points;
        }
    }

    /// <summary>For people under <c>cohort</c>, and for their sums.</summary>
    public AgeForecast? Ages { get; init; }

    /// <summary>The sexes and ages as they are published. They are worked out afresh at each call.</summary>
    public IReadOnlyList<GroupForecast>? Groups => Ages?.ToPoints(FirstYear, Years);

    /// <summary>Further findings by camelCase name: finite numbers, text or booleans.</summary>
    /// <exception cref="ArithmeticException">A number is not finite, which JSON cannot hold. Only that series then fails.</exception>
    public IReadOnlyDictionary<string, object>? Details
    {
        get;
        init => field = value?.FirstOrDefault(detail => detail.Value is double number && !double.IsFinite(number)).Key is { } name
            ? throw new ArithmeticException($"The estimate of {name} is not a finite number.")
            : value;
    }

    /// <summary>
    /// The total as it would be without the trends and rates that parameters set. Null where none is set. It is this that is reconciled,
    /// and the parameters are applied afterwards, so that no relative's forecast undoes them.
    /// </summary>
    public IndicatorForecast? WithoutParameters { get; init; }

    public ref readonly YearForecast this[int year] => ref Years[year - FirstYear];

    /// <summary>For a model that gives five whole numbers for each of some consecutive years.</summary>
    public static IndicatorForecast FromPoints(string indicator, IReadOnlyList<ForecastPoint> points) =>
        new(indicator, points[0].Year, [.. points.Select(point => new YearForecast(Distribution.FromPoint(point)))]);

    /// <inheritdoc cref="AgeForecast.Events"/>
    public YearForecast? EventsIn(int year, string indicator) => Ages?.Events(indicator, year - FirstYear);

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
            Ages = Ages?.Between(kept),
            WithoutParameters = WithoutParameters?.Between(first, last),
        };
    }
}
