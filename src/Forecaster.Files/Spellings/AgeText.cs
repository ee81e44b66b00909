using System.Text.RegularExpressions;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Spellings;

/// <summary>How offices spell ages: <c>0-4 tahun</c>, <c>Under 5</c>, <c>85 years and over</c>, <c>Y_GE85</c>.</summary>
internal static partial class AgeText
{
    private static readonly HashSet<string> Filler = Phrase.Set("""
        y year years yrs old age ages aged of tahun th thn umur usia ar jahr jahre jahren jahrige an ans ano anos anni jaar lat let vuotta
        """);

    /// <param name="age">As <c>37</c>, <c>0-4</c> or <c>85+</c>, or null for all ages.</param>
    public static bool TryParse(string text, out string? age)
    {
        age = AgeGroup.TryParse(text, out var group)
            ? group.ToString()
            : Phrase.Readings(text).Select(Parse).FirstOrDefault(found => found is not null);
        return age is not null || text.Length == 0 || (SeriesLabel.IsTotal(text) && !text.Any(char.IsAsciiDigit));
    }

    /// <summary>The ages to which a title limits its table: <c>Population aged 15 and over by district</c>.</summary>
    public static string? OfTitle(string title) => Limit().Matches(Phrase.Fold(title)).Select(match => Parse(match.Value))
        .Distinct().ToList() is [var age] ? age : null;

    private static string? Parse(string text)
    {
        var tokens = Token().Matches(Phrase.Fold(text)).Select(token => token.Value).Where(token => !Filler.Contains(token));
        var match = Shape().Match(string.Join(' ', tokens));
        int? Number(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, provider: null) : null;

        // Groups start at multiples of five, so ">75" follows 70-74 and ">64" follows 60-64.
        var spelt = Number("open") is { } open ? $"{open}+"
            : Number("above") is { } above ? $"{(above % 5 == 0 ? above : above + 1)}+"
            : Number("below") is { } below ? $"{Number("first") ?? 0}-{below - 1}"
            : $"{Number("first")}-{Number("last") ?? Number("first")}";
        return AgeGroup.TryParse(spelt, out var group) ? group.ToString() : null;
    }

    [GeneratedRegex("""
        (?<=\b(?:aged?|ages|usia|umur|berumur|berusia):?\s)(?:under\s|di\sbawah\s)?[0-9]{1,3}\b(?:\s?(?:-|–|to)\s?[0-9]{1,3}\b)?
          (?:\s(?:years?|tahun))?(?:\s?\+|\s(?:and|or)\s(?:over|older|above|more)|\ske\s?atas)?
        |\b(?:under\s[0-9]{1,2}\syears|[0-9]{1,2}\s(?:years\s(?:and|or)\s(?:over|older)|tahun\ske\s?atas))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Limit();

    [GeneratedRegex(@"\p{L}+|[0-9]+|[-–—+<>≥=]")]
    private static partial Regex Token();

    [GeneratedRegex("""
        ^(?:(?:de\s)?(?<first>[0-9]{1,3})(?:\s(?:-|–|—|to|t|bis|a|sampai|s\sd|sd)?\s?(?<last>[0-9]{1,3}))?
          |from\s(?<first>[0-9]{1,3})\sto\s(?<last>[0-9]{1,3})
          |(?:(?<first>[0-9]{1,3})\sbis\s)?(?:under|unter|less\sthan|lt|<|kurang\sdari|di\sbawah
            |moins\sde|menos\sde|menor\sde)\s(?<below>[0-9]{1,3})
          |>\s(?<above>[0-9]{1,3})
          |(?:ge|≥|>\s=)\s(?<open>[0-9]{1,3})
          |(?<open>[0-9]{1,3})\s(?:\+|-|plus|(?:and|or)\s(?:over|older|above|more)|ke\satas|keatas
            |(?:und|oder)\s(?:mehr|alter)|(?:et|ou)\s(?:plus|\+)|(?:o\s)?mas|(?:e|ou)\s(?:mais|piu|oltre|\+)|(?:en\s)?(?:ouder|meer)
            |i\swiecej|a\svice|o(?:g|ch)\s\p{L}+))$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();
}
