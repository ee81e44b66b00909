using System.Text;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Ages;

/// <summary>What the heading of an age table's column says.</summary>
/// <param name="Scale">What its numbers are multiplied by, as for <c>women (thousands)</c> or <c>fertility per 1,000</c>.</param>
internal sealed partial record AgeHeading(AgeField Field, double Scale)
{
    /// <summary>Null for a column that is not read. A heading may end with the sex, as <c>mx_female</c> does.</summary>
    public static AgeHeading? Of(string text, Sex sex)
    {
        // For ₅Lₓ and its like. Normalizing throws on what is no character.
        text = string.Concat(text.Where(c => !char.IsSurrogate(c) && c < '\uFFFE')).Normalize(NormalizationForm.FormKC);

        // Only its case tells Lx, the years lived, from lx, the survivors.
        if (text == "Lx")
        {
            return new AgeHeading(AgeField.PersonYears, 1);
        }

        var unit = Unit().Match(text).Groups;
        var scale = unit["per"].Success ? Math.Pow(10, -unit["per"].ValueSpan.Count('0'))
            : unit["thousand"].Success ? 0.001
            : unit["percent"].Success ? 0.01
            : ScaleText.Of(text) ?? 1;
        var name = string.Concat(Aside().Replace(Unit().Replace(text, ""), "").Where(char.IsLetterOrDigit)).ToLowerInvariant();
        var suffix = sex == Sex.Female ? "female" : "male";
        return Words.AgeTables.Where(known => known.Names.Any(one => name == one || name == one + suffix))
            .Select(known => new AgeHeading(known.Field, scale)).FirstOrDefault();
    }

    [GeneratedRegex(
        @"per[\s_]*(?<per>1(0|[ ,.]0)+)([\s_]*women)?|(?<thousand>per[\s_]thousand|‰)|(?<percent>%)"
        + @"|(?<=[\s_])(in[\s_])?(millions|thousands|juta|ribu)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    // A sex in brackets is part of the name. Anything else there is a remark.
    [GeneratedRegex(@"[(\[](?!(fe)?male[)\]])[^)\]]*[)\]]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Aside();
}
