using System.Text.RegularExpressions;
using Forecaster.Contracts;

namespace Forecaster.Files.Spellings;

/// <summary>How offices spell the sexes. Numbers are never read, since 1 is male in one office and both sexes in another.</summary>
internal static partial class SexText
{
    private static readonly HashSet<string> Female = Phrase.Set("""
        f w p female females women perempuan wanita pr weiblich frauen kvinnor kvinder kvinner femmes mujeres mulheres vrouwen naiset fmle
        sexfmle femmine femenino feminino kobiety feminin femme frau donne hembras mujer mulher zeny zene zenske nok femei kadın kadin
        moterys sievietes naised женщины γυναικες
        """);

    private static readonly HashSet<string> Male = Phrase.Set("""
        m l male males men lakilaki laki pria lk mannlich manner man mænd menn hommes hombres homens mannen miehet mle sexmle maschi
        masculino masculin homme mann uomini varones hombre homem mezczyzni muzi muski moski ferfi ferfiak barbati erkek vyrai viriesi
        mehed мужчины ανδρες
        """);

    private static readonly HashSet<string> Both = Phrase.Set("""
        both btsx sexbtsx persons allpersons lp mf beggekjønn badakonen ambossexos ambosossexos ensemble ogołem celkem osszesen
        """);

    /// <param name="sex">Null for both together.</param>
    public static bool TryParse(string text, out Sex? sex)
    {
        sex = null;
        foreach (var reading in Phrase.Readings(text))
        {
            var (compact, words) = (Phrase.Compact(reading), Phrase.Words(reading).Where(word => word.Length > 1).ToList());
            if (Both.Contains(compact) || (Female.Overlaps(words) && Male.Overlaps(words)))
            {
                return true;
            }

            if (Female.Contains(compact) || Male.Contains(compact))
            {
                sex = Female.Contains(compact) ? Sex.Female : Sex.Male;
                return true;
            }
        }

        // "All males" is a total, of one sex.
        var isTotal = SeriesLabel.IsTotal(text);
        var named = Array.FindAll(Phrase.Words(text), word => word.Length > 2);
        sex = !isTotal ? null : Female.Overlaps(named) ? Sex.Female : Male.Overlaps(named) ? Sex.Male : null;
        return text.Length == 0 || isTotal;
    }

    /// <summary>Takes the sex out of a heading such as <c>Population, female</c> or <c>L</c>.</summary>
    public static (Sex? Sex, string Remainder) Split(string heading)
    {
        var compact = Phrase.Compact(heading);
        if (Female.Contains(compact) || Male.Contains(compact) || Both.Contains(compact))
        {
            return (Female.Contains(compact) ? Sex.Female : Male.Contains(compact) ? Sex.Male : null, "");
        }

        var sexes = SexWord().Matches(heading).Select(word => Female.Contains(Phrase.Compact(word.Value))).Distinct().ToList();
        return sexes.Count == 0 ? (null, heading)
            : (sexes is [var isFemale] ? isFemale ? Sex.Female : Sex.Male : null,
                SexWord().Replace(heading, "").Trim(" ,_-+/&".ToCharArray()));
    }

    [GeneratedRegex(
        @"(?:(?<!\p{L})|(?<=pop))(?:females?|males?|women|men|laki[- _]*laki|perempuan|pria|wanita)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex SexWord();
}
