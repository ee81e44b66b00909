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
                // Many tables name a group by its first age alone.
                var isBare = before.First == last && group.First == group.Last && group.First % 5 == 0 && group.First - last is 4 or 5;
                return Missing(last + 1, group.First - 1) + (isBare ? $"; if {before} means {last}-{group.First - 1}, write that" : "");
            }
        }

        return null;
    }

    /// <summary>Why groups, youngest first, do not cover every age exactly once. Null if they do.</summary>
    public static string? CoverFault(IReadOnlyList<AgeGroup> groups) =>
        groups[0].First > 0 ? Missing(0, groups[0].First - 1)
        : SequenceFault(groups)
            ?? (groups[^1].Last is { } last ? $"{Missing(last + 1, null)}: the last group must be open, as in {groups[^1].First}+" : null);

    /// <summary>
    /// Makes the last group open if it reaches <paramref name="age"/>. Many tables end at a high age without marking their last group as
    /// open.
    /// </summary>
    public static IReadOnlyList<AgeGroup> OpenFrom(int age, IReadOnlyList<AgeGroup> groups) =>
        groups[^1].Last >= age ? [.. groups.SkipLast(1), new AgeGroup(groups[^1].First, null)] : groups;

    public static string Missing(int first, int? last) =>
        first == last ? $"age {first} is missing" : $"ages {first}{(last is null ? "+" : $"-{last}")} are missing";
}
