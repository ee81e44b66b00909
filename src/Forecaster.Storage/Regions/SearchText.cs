using System.Buffers;
using System.Text;
using Forecaster.Core.Counts;

namespace Forecaster.Storage.Regions;

/// <summary>
/// The column <c>regions.search_text</c>, and the LIKE patterns for it.
/// Text is folded here and not in SQL, because each database has its own idea of case and accents.
/// </summary>
internal static class SearchText
{
    public const string Anything = "%";

    /// <summary>No stored text is empty.</summary>
    public const string Nothing = "";

    // Users' text has no control characters, so this marks where a code or a name starts and ends.
    private const char Edge = '\t';

    // Folding can lengthen text. This keeps the column within its size, and a pattern within SQL Server's.
    private const int Longest = 400;

    private static readonly SearchValues<char> Ordinary = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789 -.,");

    public static string Of(string regionKey, string? name) => $"{Edge}{Fold(regionKey)}{Edge}{Fold(name ?? "")}{Edge}";

    /// <summary>As a region's key, and without accents too, so that "sao" finds São Paulo.</summary>
    public static string Fold(string text)
    {
        var key = RegionKey.Of(text);
        var plain = key.AsSpan().ContainsAnyExcept(Ordinary) ? string.Concat(key.Normalize(NormalizationForm.FormD).Select(Plain)) : key;
        return plain.Length <= Longest ? plain : plain[..(char.IsLowSurrogate(plain[Longest]) ? Longest - 1 : Longest)];
    }

    public static string Is(string folded) => $"%{Edge}{folded}{Edge}%";

    public static string StartsWith(string folded) => $"%{Edge}{folded}%";

    public static string Has(string folded) => $"%{folded}%";

    private static string Plain(char letter) => letter switch
    {
        >= '\u0300' and <= '\u036f' => "",

        // A stroke is part of its letter in Unicode, so it does not come off as an accent does.
        'ł' => "l",
        'ø' => "o",
        'đ' => "d",
        'ı' => "i",

        // A wildcard too, but indicators have it, and their column is ASCII. The query makes the same change to them.
        '_' => "-",

        // What LIKE treats specially becomes its full-width twin, which no key has. Babelfish 4.2 mishandles ESCAPE.
        '%' => "％",
        '[' => "［",
        '\\' => "＼",
        _ => $"{letter}",
    };
}
