using Forecaster.Contracts;
using Forecaster.Files.Languages;

namespace Forecaster.Files.Spellings;

/// <summary>How offices spell the sexes. Numbers are never read, since 1 is male in one office and both sexes in another.</summary>
internal static class SexText
{
    /// <param name="sex">Null for both together.</param>
    public static bool TryParse(string text, out Sex? sex)
    {
        sex = null;
        foreach (var reading in Phrase.Readings(text))
        {
            var (compact, words) = (Phrase.Compact(reading), Phrase.Words(reading).Where(word => word.Length > 1).ToList());
            if (Words.BothSexes.Contains(compact) || (Words.Female.Overlaps(words) && Words.Male.Overlaps(words)))
            {
                return true;
            }

            if (Words.Female.Contains(compact) || Words.Male.Contains(compact))
            {
                sex = Words.Female.Contains(compact) ? Sex.Female : Sex.Male;
                return true;
            }
        }

        // "All males" is a total, of one sex.
        var isTotal = SeriesLabel.IsTotal(text);
        var named = Array.FindAll(Phrase.Words(text), word => word.Length > 2);
        sex = !isTotal ? null : Words.Female.Overlaps(named) ? Sex.Female : Words.Male.Overlaps(named) ? Sex.Male : null;
        return text.Length == 0 || isTotal;
    }

    /// <summary>Takes the sex out of a heading such as <c>Population, female</c> or <c>L</c>.</summary>
    public static (Sex? Sex, string Remainder) Split(string heading)
    {
        var compact = Phrase.Compact(heading);
        if (Words.Female.Contains(compact) || Words.Male.Contains(compact) || Words.BothSexes.Contains(compact))
        {
            return (Words.Female.Contains(compact) ? Sex.Female : Words.Male.Contains(compact) ? Sex.Male : null, "");
        }

        var sexes = Wordings.Sex().Matches(heading).Select(word => Words.Female.Contains(Phrase.Compact(word.Value))).Distinct().ToList();
        return sexes.Count == 0 ? SplitInAnyLanguage(heading)
            : (sexes is [var isFemale] ? isFemale ? Sex.Female : Sex.Male : null,
                Wordings.Sex().Replace(heading, "").Trim(" ,_-+/&".ToCharArray()));
    }

    // Isla Mujeres is a place, so these words name a sex only beside what is counted.
    private static (Sex? Sex, string Remainder) SplitInAnyLanguage(string heading)
    {
        const int ShortestWord = 4;
        var words = heading.Split([' ', ',', '_', '(', ')', '/'], StringSplitOptions.RemoveEmptyEntries);
        var bySex = words.ToLookup(word => Phrase.Compact(word) is { Length: >= ShortestWord } compact
            ? Words.Female.Contains(compact) ? Sex.Female : Words.Male.Contains(compact) ? Sex.Male : (Sex?)null
            : null);
        var rest = string.Join(' ', bySex[null]);
        return bySex.Where(same => same.Key is not null).ToList() is [var only]
            && SeriesLabel.Of(rest).Kind is SeriesKind.Known or SeriesKind.Plain
            ? (only.Key, rest)
            : (null, heading);
    }
}
