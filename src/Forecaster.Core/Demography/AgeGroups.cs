using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

internal static class AgeGroups
{
    /// <summary>The number of years in a group that has an upper end.</summary>
    public static int Width(this AgeGroup group) =>
        group.Last is { } last ? last - group.First + 1 : throw new ArgumentException($"{group} has no upper end.", nameof(group));

    public static bool IsOpen(this AgeGroup group) => group.Last is null;

    /// <summary>Why groups, youngest first, do not follow one another without gap or overlap. Null if they do.</summary>
    public static string? SequenceFault(IReadOnlyList<AgeGroup> groups)
    {
        for (var i = 1; i < groups.Count; i++)
        {
            var (before, group) = (groups[i - 1], groups[i]);
            if (before == group)
            {
                return $"age {group} is given twice";
            }

            if (before.Last is not { } last || group.First <= last)
            {
                return $"ages {before} and {group} overlap";
            }

            if (group.First > last + 1)
            {
                return Missing(last + 1, group.First - 1);
            }
        }

        return null;
    }

    /// <summary>Why groups, youngest first, do not take in every age once. Null if they do.</summary>
    public static string? CoverFault(IReadOnlyList<AgeGroup> groups) =>
        groups[0].First > 0 ? Missing(0, groups[0].First - 1)
        : SequenceFault(groups)
            ?? (groups[^1].Last is { } last ? $"{Missing(last + 1, null)}: the last group must be open, as in {groups[^1].First}+" : null);

    public static string Missing(int first, int? last) =>
        first == last ? $"age {first} is missing" : $"ages {first}{(last is null ? "+" : $"-{last}")} are missing";
}
