using System.Text.RegularExpressions;
using Forecaster.Files.Languages;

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
        var matches = Wordings.Scale().Matches(folded);
        return Array.Find(Scales, one => matches.Any(match => match.Groups[one.Group].Success)) is { Scale: > 0 } found ? found.Scale
            : text.EndsWith("opulation (m)", StringComparison.Ordinal) ? 1e6
            : null;
    }

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex CamelHump();
}
