using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>One year of a forecast under assumptions.</summary>
internal readonly record struct ConditionalYear(YearForecast Forecast)
{
    public FixedPart Fixed { get; init; }

    /// <summary>Whether its own or an ancestor's assumption has set it, so that its parts must be made to add up again.</summary>
    public bool IsImposed { get; init; }

    /// <summary>The share of its intervals' width that those assumptions have left. Its parts' intervals narrow with it.</summary>
    public double IntervalScale { get; init; } = 1;

    public double Value => Forecast.Value;

    public Distribution Distribution => Forecast.Distribution;

    /// <summary>Moves it to a value that an assumption calls for.</summary>
    /// <param name="intervalScale">The share of its intervals' width that is left.</param>
    public ConditionalYear Imposing(double value, double intervalScale, bool isCases)
    {
        var moved = isCases ? PoissonNoise.Moved(Distribution, Value, value) : Distribution.Shifted(Value, value);
        moved = moved.Narrowed(intervalScale, value);
        return this with
        {
            Forecast = Forecast.At(moved with { Ceiling = Math.Max(moved.Ceiling, value) }, value),
            IsImposed = true,
            IntervalScale = IntervalScale * intervalScale,
        };
    }

    /// <summary>The same, but the whole number moves by just the difference, so a lower value is never published as a higher one.</summary>
    public ConditionalYear Moved(double value, double intervalScale, bool isCases)
    {
        var moved = Imposing(value, intervalScale, isCases);
        var whole = Math.Max(Forecast.Whole + moved.Forecast.Whole - (long)Math.Round(Value), 0);
        var distribution = isCases ? moved.Distribution.Including(whole) : moved.Distribution;
        return moved with { Forecast = moved.Forecast with { Distribution = distribution, Whole = whole } };
    }
}
