using System.Text.RegularExpressions;

namespace Forecaster.Files.Spellings;

/// <summary>Finds where a text says that the numbers are in thousands, millions or the like.</summary>
internal static partial class ScaleText
{
    // The larger come first, as their names may hold those of the smaller.
    private static readonly (string Group, double Scale)[] Scales =
        [("billions", 1e9), ("crores", 1e7), ("millions", 1e6), ("lakhs", 1e5), ("myriads", 1e4), ("thousands", 1e3), ("hundreds", 1e2)];

    /// <summary>What the numbers are to be multiplied by, or null if the text does not say.</summary>
    public static double? Of(string text)
    {
        var folded = Phrase.Fold(CamelHump().Replace(text, " ")).Replace('_', ' ').Normalize();
        var matches = Scale().Matches(folded);
        return Array.Find(Scales, one => matches.Any(match => match.Groups[one.Group].Success)) is { Scale: > 0 } found ? found.Scale
            : text.EndsWith("opulation (m)", StringComparison.Ordinal) ? 1e6
            : null;
    }

    // Neither "per thousand" nor "towns of over 100 thousand" is a scale.
    [GeneratedRegex("""
        (?<!(?:\b(?:per|je|por|pour|na|на|nearest|one|a)|/|每|(?<!\d)\d{1,3}|\bper\s(?:ten|hundred))\s?)
        (?:(?<billions>\b(?:billions|in\sbillion|miliar)\b|\((?:billion|bn)\))
          |(?<crores>\bcrores?\b)
          |(?<millions>\b(?:millions?|mln|juta|jutaan|mio|millionen|millones|milhoes|milioni|miljoner|miljoen|млн|trieu\snguoi)\b
            |\(mn\)|百[万萬]
            |(?:\bin\s|\(|\bx\s?)1[\s.,]?000[\s.,]?000\b)
          |(?<lakhs>\b(?:in\s|(?<=\())lakhs?\b)
          |(?<myriads>[万萬]人|만\s?명|\bten\sthousands?\b|(?:\bin\s|\(|^|:\s)10[\s.,]?000(?:\s(?:persons?|people)\b|\)|$))
          |(?<thousands>\b(?:thousands?|thous|thsd|ths|ribu|ribuan|tausend|tsd|tusen|tusental|tusinde?r?|tuhatta|milliers|milhares|migliaia
              |duizend|en\smiles|miles\sde|mil\s(?:pessoas|personas|hab\p{L}*)|tys|tis(?=\.)|тыс|тысяч|тис|bin\skisi|(?:nghin|ngan)\snguoi
              |ezer\sfo|mii\spersoane)\b
            |千人|천\s?명|\((?:rb|k)(?:\sjiwa)?\)|(?<=\bpop(?:ulation)?\s)(?:k|1[\s.,]?000)$
            |(?:\b(?:in|dalam|en|i)\s|[(\[]\s?|\bx\s?|×\s?|^|:\s)(?:1[\s.,']?|['’‘`])000(?:'?s)?(?![\s.,']?\d|\+|-|\s(?:or|and|to)\b)
            |(?<![\d.,])(?:['’‘`]|\(|\bin\s)000(?:'?s)?\b|\b1?000s\b
            |\b1[\s.,]?000\s(?:persons|personen|jiwa|orang)\b(?<!(?:over|than|least|under|above|of|dari)\s.{1,15}))
          |(?<hundreds>(?:^|\bin\s|\()hundreds\)?$))
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Scale();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelHump();
}
