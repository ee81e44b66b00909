using System.Text.RegularExpressions;

namespace Forecaster.Files.Spellings;

/// <summary>Finds where a text says that the numbers are in thousands or millions.</summary>
internal static partial class ScaleText
{
    /// <summary>What the numbers are to be multiplied by, or null if the text does not say.</summary>
    public static double? Of(string text)
    {
        var folded = Phrase.Fold(CamelHump().Replace(text, " ")).Replace('_', ' ');
        return Millions().IsMatch(folded) ? 1e6 : Thousands().IsMatch(folded) ? 1e3 : null;
    }

    // Neither "per thousand" nor "towns of over 100 thousand" is a scale.
    [GeneratedRegex("""
        (?<!(?:\bper|\bje|\bpor|\bpour|\bnearest|/|(?<!\d)\d{1,3})\s?)
        (?:\b(?:thousands?|ths|ribu|ribuan|tausend|tsd|tusen|tusental|tusinde?r?|milliers|milhares|migliaia|duizend|en\smiles|miles\sde)\b
          |(?:\b(?:in|dalam|en|i)\s|[(\[]\s?|\bx\s?|×\s?|^|:\s)(?:1[\s.,']?|['’‘`])000(?:'?s)?(?![\s.,']?\d|\+|-|\s(?:or|and|to)\b)
          |(?<![\d.,])(?:['’‘`]|\(|\bin\s)000(?:'?s)?\b|\b000s\b
          |\b1[\s.,]?000\s(?:persons|personen|jiwa|orang)\b(?<!(?:over|than|least|under|above|of|dari)\s.{1,15}))
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Thousands();

    [GeneratedRegex("""
        (?<!(?:\bper|\bje|\bpor|\bpour|\bnearest|\bone|\ba|/|(?<!\d)\d{1,3})\s?)
        (?:\b(?:millions?|mln|juta|jutaan|mio|millionen|millones|miljoner)\b|(?:\bin\s|\(|\bx\s?)1[\s.,]?000[\s.,]?000\b)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Millions();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelHump();
}
