using Forecaster.Contracts;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Models;

/// <summary>One year of a forecast on its way through the pipeline, with the record of what the stages made of it.</summary>
/// <param name="Value">
/// The point forecast, unrounded. It starts as the median. In a family of cases it is then moved to add up, and the median may stay.
/// </param>
internal readonly record struct YearForecast(Distribution Distribution, double Value)
{
    public YearForecast(Distribution distribution)
        : this(distribution, distribution.Centre)
    {
    }

    /// <summary>The value that is published. Children's are apportioned, so that they add up to their parent's.</summary>
    public long Whole { get; init; } = (long)Math.Round(Value);

    /// <inheritdoc cref="ForecastPoint.Alone"/>
    public long? Alone { get; init; }

    /// <inheritdoc cref="ForecastPoint.Unreconciled"/>
    public long? Unreconciled { get; init; }

    /// <inheritdoc cref="ForecastPoint.Unconditional"/>
    public long? Unconditional { get; init; }

    /// <inheritdoc cref="ForecastPoint.Population"/>
    public long? Population { get; init; }

    /// <summary>With another value and distribution, and the same record.</summary>
    public YearForecast At(Distribution distribution, double value) =>
        this with { Distribution = distribution, Value = value, Whole = (long)Math.Round(value) };

    /// <summary>Moved in proportion with another value.</summary>
    public YearForecast Following(double from, double to) =>
        At(Distribution.Shifted(from, to), Math.Clamp(((1 + Value) * (1 + to) / (1 + from)) - 1, 0, Distribution.Ceiling));

    public ForecastPoint ToPoint(int year, AgeYear? ages)
    {
        // Six decimals and twelve digits are kept. The rest would differ between machines, and each difference is a new version.
        var bounds = Distribution.Bounds(Whole);
        var decimals = Value < 1e6 ? 6 : Math.Max(11 - (int)Math.Log10(Value), 0);
        return new(year, Whole, bounds.Lower80, bounds.Upper80, bounds.Lower95, bounds.Upper95)
        {
            Unrounded = Math.Round(Value, decimals),
            Alone = Alone,
            Unreconciled = Unreconciled,
            Unconditional = Unconditional,
            Population = Population,
            Change = ages?.Change,
            Demography = ages?.RoundedIndicators,
        };
    }
}
