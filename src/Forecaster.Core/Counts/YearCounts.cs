using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>A region's counts for one year, in the order of <see cref="Count.CompareCells"/>. None is withdrawn.</summary>
internal readonly ref struct YearCounts(ReadOnlySpan<Count> counts)
{
    public ReadOnlySpan<Count> All { get; } = counts;

    public int Year => All[0].Year;

    /// <summary>The counts of one indicator.</summary>
    public ReadOnlySpan<Count> Of(string indicator)
    {
        var start = 0;
        while (start < All.Length && All[start].Indicator != indicator)
        {
            start++;
        }

        var end = start;
        while (end < All.Length && All[end].Indicator == indicator)
        {
            end++;
        }

        return All[start..end];
    }

    /// <summary>
    /// The indicator's count for the whole region: as given, or else the sum of groups that cover everybody exactly once. Null if there is
    /// neither, since a partial sum would look like a collapse.
    /// </summary>
    public Count? Total(string indicator)
    {
        if (All is [{ Sex: null, Age: null } only])
        {
            return only.Indicator == indicator ? only : null;
        }

        var counts = Of(indicator);
        return AllAges(counts, null) ?? Add(AllAges(counts, Sex.Female), AllAges(counts, Sex.Male));
    }

    private static Count? AllAges(ReadOnlySpan<Count> counts, Sex? sex)
    {
        // For each age that a chain of adjacent groups reaches from 0, this holds the sum of everybody younger. There may be several
        // chains, because a table may list age 0 beside 0-4.
        Dictionary<int, Count>? younger = null;
        foreach (var count in counts)
        {
            var sum = count.Sex != sex ? null
                : count.Age is not { First: > 0 } age ? count
                : younger is not null && younger.TryGetValue(age.First, out var below) ? Add(below, count) : null;
            if (sum is null)
            {
                continue;
            }

            if (count.Age?.Last is not { } last)
            {
                return sum;
            }

            (younger ??= []).TryAdd(last + 1, sum.Value);
        }

        return null;
    }

    // The groups' errors are taken as independent, and a break in any of them is a break in the total.
    private static Count? Add(Count? first, Count? second) => first is { } a && second is { } b
        ? new Count(a.Indicator, a.Year, a.Value + b.Value)
        {
            StandardError = Math.Sqrt((a.StandardError * a.StandardError) + (b.StandardError * b.StandardError)),
            Status = a.Status > b.Status ? a.Status : b.Status,
        }
        : null;
}
