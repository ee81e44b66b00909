using System.Text.RegularExpressions;
using Forecaster.Core.Counts;
using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

/// <summary>How offices spell ages: <c>0-4 tahun</c>, <c>Under 5</c>, <c>85 years and over</c>, <c>Y_GE85</c>.</summary>
internal static partial class AgeText
{
    /// <param name="age">As <c>37</c>, <c>0-4</c> or <c>85+</c>, or null for all ages.</param>
    public static bool TryParse(string text, out string? age)
    {
        age = AgeGroup.TryParse(text, out var group)
            ? group.ToString()
            : Phrase.Readings(text).Select(Parse).FirstOrDefault(found => found is not null);
        return age is not null || text.Length == 0 || (SeriesLabel.IsTotal(text) && !text.Any(char.IsAsciiDigit));
    }

    /// <summary>The ages to which a title limits its table: <c>Population aged 15 and over by district</c>.</summary>
    public static string? OfTitle(string title) => Wordings.AgesInTitle().Matches(Phrase.Fold(title)).Select(match => Parse(match.Value))
        .Distinct().ToList() is [var age] ? age : null;

    private static string? Parse(string text)
    {
        var tokens = Token().Matches(Phrase.Fold(text)).Select(token => token.Value).Where(token => !Words.AgeFiller.Contains(token));
        var match = Wordings.Ages().Match(string.Join(' ', tokens));
        int? Number(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, provider: null) : null;

        // Groups start at multiples of five, so ">75" follows 70-74 and ">64" follows 60-64.
        var spelt = Number("open") is { } open ? $"{open}+"
            : Number("above") is { } above ? $"{(above % 5 == 0 ? above : above + 1)}+"
            : Number("most") is { } most ? $"0-{most}"
            : Number("below") is { } below ? $"{Number("first") ?? 0}-{below - 1}"
            : $"{Number("first")}-{Number("last") ?? Number("first")}";
        return AgeGroup.TryParse(spelt, out var group) ? group.ToString() : null;
    }

    [GeneratedRegex(@"\p{L}+|[0-9]+|[-–—+<>≥=]")]
    private static partial Regex Token();
}
