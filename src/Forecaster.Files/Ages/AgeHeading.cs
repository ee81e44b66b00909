using System.Text;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Ages;

internal enum AgeField
{
    Age,
    Women,
    Births,
    Fertility,
    Maternity,
    PersonYears,
    DeathRate,
    Deaths,
}

/// <summary>What the heading of an age table's column says.</summary>
/// <param name="Scale">What its numbers are multiplied by, as for <c>women (thousands)</c> or <c>fertility per 1,000</c>.</param>
internal sealed partial record AgeHeading(AgeField Field, double Scale)
{
    // In lower case, without spaces or punctuation.
    private static readonly (AgeField Field, string[] Names)[] Known =
    [
        (AgeField.Age, ["age", "ages", "agegroup", "x", "umur", "usia", "kelompokumur"]),
        (AgeField.Women, ["women", "female", "females", "femalepopulation", "perempuan", "wanita"]),
        (AgeField.Births, ["births", "livebirths", "kelahiran"]),
        (AgeField.Fertility, ["fertility", "fertilityrate", "asfr", "fertilitas"]),
        (AgeField.Maternity, ["maternity", "maternityrate"]),
        (AgeField.PersonYears, ["personyears", "personyearslived", "nlx", "5lx", "1lx"]),
        (AgeField.DeathRate, ["deathrate", "deathrates", "mortality", "mortalityrate", "mx", "nmx", "5mx", "asdr", "mortalitas"]),
        (AgeField.Deaths, ["deaths", "kematian"]),
    ];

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
        foreach (var (field, names) in Known)
        {
            if (names.Any(known => name == known || name == known + suffix))
            {
                return new AgeHeading(field, scale);
            }
        }

        return null;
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
