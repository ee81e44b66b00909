using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Forecaster.Files.Spellings;

/// <summary>Brings headings and labels to a form in which they can be looked up, whatever their case, accents and punctuation.</summary>
internal static partial class Phrase
{
    // No heading is longer, and a damaged file must not make the patterns crawl.
    private const int MaxLength = 1000;

    /// <summary>On one line, without markup or footnote marks.</summary>
    public static string Clean(string text)
    {
        text = Markup().Replace(text.Length > MaxLength ? text[..MaxLength] : text, " ");
        text = Spaces().Replace(WebUtility.HtmlDecode(text), " ").Trim();
        return Footnote().Replace(text is ['*', '*', .. var bold, '*', '*'] ? bold : text, "").Trim();
    }

    /// <summary>In lower case and without accents.</summary>
    public static string Fold(string text) => Unaccented(text).ToLowerInvariant();

    /// <summary>The folded words and numbers of <c>Country Name</c>, <c>country_name</c> or <c>CountryName</c>.</summary>
    public static string[] Words(string text) => [.. Word().Matches(Unaccented(text)).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>The words run together.</summary>
    public static string Compact(string text) => string.Concat(Words(text));

    /// <summary>Parts SDMX's <c>DE: Germany</c>.</summary>
    public static (string Code, string Label)? CodeAndLabel(string text) =>
        Coded().Match(text) is { Success: true } match ? (match.Groups[1].Value, match.Groups[2].Value) : null;

    /// <summary>The text, then its code and its label if it has both, or its two languages as in <c>Tahun/Year</c>.</summary>
    public static string[] Readings(string text) =>
        CodeAndLabel(text) is var (code, label) ? [text, code, label]
        : text.Split('/') is [var first, var second] ? [text, first, second]
        : [text];

    private static string Unaccented(string text)
    {
        text = Clean(text);
        if (Ascii.IsValid(text))
        {
            return text;
        }

        // Normalize throws on what is not a character, which the runes have replaced.
        var valid = string.Concat(text.EnumerateRunes().Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.OtherNotAssigned));
        return string.Concat(
            valid.Normalize(NormalizationForm.FormKD).Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark));
    }

    [GeneratedRegex(@"<sup>[^<]*</sup>|</?(?:[biu]|em|br|p|span|sub|strong)\s*/?>", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();

    [GeneratedRegex(@"(?<=\S)(?:\s*(?:\*+\)?|[⁰¹²³⁴-⁹]+[⁾)]?|\[(?:[Nn]ote\s)?\d{1,2}\])|(?<!\([^)]*)(?:\s|(?<=\p{L}))\d\))$")]
    private static partial Regex Footnote();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll}{2})\p{Ll}?|\p{L}+|[0-9]+|%")]
    private static partial Regex Word();

    [GeneratedRegex(@"^([A-Z0-9_][A-Za-z0-9_.\-]*|[a-z_]+)(?:: ?|(?<=[0-9].*) : )(\S.*)$")]
    private static partial Regex Coded();
}
