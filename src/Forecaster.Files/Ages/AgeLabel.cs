using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Ages;

/// <summary>An age as a table writes it.</summary>
/// <param name="IsBare">A number alone, which may be one year of age or the start of a group.</param>
internal readonly partial record struct AgeLabel(AgeGroup Group, bool IsBare)
{
    private const int LongestLabel = 40;

    /// <summary>Reads such as <c>15</c>, <c>15–19 years</c>, <c>under 1</c> and <c>85 and over</c>. Null for anything else.</summary>
    public static AgeLabel? Of(string text)
    {
        var match = text.Length > LongestLabel ? Match.Empty : Pattern().Match(text.Normalize(NormalizationForm.FormKC));
        if (!match.Success)
        {
            return null;
        }

        var (age, isOpen) = (Number("age") ?? 0, match.Groups["open"].Success);
        var (first, last) = match.Groups["under"].Success ? (0, age - 1) : (age, Number("last") ?? age);
        var isBare = !isOpen && !match.Groups["under"].Success && !match.Groups["last"].Success;
        return first <= last && last <= Limits.Age ? new AgeLabel(new AgeGroup(first, isOpen ? null : last), isBare) : null;

        int? Number(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>
    /// The groups that labels, youngest first, stand for. Among ranges a bare number is one year. Otherwise it runs to the next,
    /// but never for more than five years, so that a row left out shows as a gap.
    /// </summary>
    public static AgeGroup[] Groups(IReadOnlyList<AgeLabel> labels)
    {
        var groups = labels.Select(label => label.Group).ToArray();
        var hasRanges = groups.Any(group => group.Last > group.First);
        for (var i = 0; i < groups.Length; i++)
        {
            var first = groups[i].First;
            var next = groups.Skip(i).Select(group => (int?)group.First).FirstOrDefault(start => start > first);
            var isWide = next is null
                ? first % 5 == 0 && (i == 0 || groups[i - 1].Last > groups[i - 1].First)
                : !hasRanges && next % 5 == 0 && (first % 5 == 0 || first == 1);
            if (labels[i].IsBare && isWide)
            {
                groups[i] = new AgeGroup(first, Math.Min(first - (first % 5) + 4, Limits.Age));
            }
        }

        return groups;
    }

    [GeneratedRegex(
        """
        ^ (aged?\s*)? ((?<under><|under|less\ than) | (?<open>>=|≥))? \s* (?<age>[0-9]{1,3}) ([.,]0+)?
        (\s* (\p{Pd}|−|to) \s* (?<last>[0-9]{1,3}))? \s* (years?|yrs|tahun)? \s*
        (?(last) | (?<open>\+|plus|(and|or|&)\ (over|older|more|above)|ke\ atas)?) \s* (years?|tahun)? $
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Pattern();
}
