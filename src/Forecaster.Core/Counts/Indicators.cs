using System.Buffers;

namespace Forecaster.Core.Counts;

internal static class Indicators
{
    /// <summary>The only indicator that is a stock. Any other is a yearly flow, unless a model defines it otherwise.</summary>
    public const string Population = "population";

    /// <summary>The vital events. They are series like any other, but that <c>cohort</c> reads them and forecasts them.</summary>
    public const string Births = "births";
    public const string Deaths = "deaths";

    private static readonly SearchValues<char> SlugCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-_");

    public static bool IsVitalEvent(string indicator) => indicator is Births or Deaths;

    /// <summary>
    /// Why the text is not a valid indicator, or null if it is. Dots and wildcards are refused, because the indicator is the last part of a
    /// routing key.
    /// </summary>
    public static string? Fault(string? indicator) => indicator switch
    {
        null or "" => "indicator is missing",
        { Length: > Limits.IndicatorLength } =>
            $"indicator {UserText.Quote(indicator)} is longer than the limit of {Limits.IndicatorLength} characters",
        _ when indicator.AsSpan().ContainsAnyExcept(SlugCharacters) || !char.IsAsciiLetterOrDigit(indicator[0]) =>
            $"indicator {UserText.Quote(indicator)} must be a lower-case slug, such as population or tb-cases",
        _ => null,
    };

    /// <exception cref="InputException">The text is no indicator.</exception>
    public static string Parse(string indicator) => Fault(indicator) is { } fault ? throw new InputException(fault) : indicator;
}
