using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Ages;

/// <summary>An age as a table writes it.</summary>
/// <param name="IsBare">A number alone, which may be one year of age or the start of a group.</param>
internal readonly record struct AgeLabel(AgeGroup Group, bool IsBare)
{
    /// <summary>Reads such as <c>15</c>, <c>15–19 years</c>, <c>under 1</c> and <c>85 and over</c>. Null for anything else.</summary>
    public static AgeLabel? Of(string text)
    {
        var number = Numeral.Of(text);
        if (number.With(number.Proves ?? DecimalMark.Point) is >= 0 and <= Limits.Age and var whole && double.IsInteger(whole))
        {
            return new AgeLabel(new AgeGroup((int)whole, (int)whole), IsBare: true);
        }

        return AgeText.TryParse(text, out var age) && AgeGroup.TryParse(age, out var group) ? new AgeLabel(group, IsBare: false) : null;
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
}
