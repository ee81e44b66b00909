using System.Buffers;

namespace Forecaster.Core.Counts;

internal static class Indicators
{
    /// <summary>The one stock. Any other indicator is a yearly count, unless a model defines it.</summary>
    public const string Population = "population";

    private static readonly SearchValues<char> SlugCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-_");

    /// <summary>Why the text is no indicator, or null if it is one. Dots and wildcards are out, as it ends a routing key.</summary>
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
