using System.Runtime.InteropServices;

namespace Forecaster.Core.Counts;

/// <summary>Walks through sorted counts a year at a time, without allocating.</summary>
internal ref struct Years(ReadOnlySpan<Count> sorted)
{
    private ReadOnlySpan<Count> rest = sorted;

    public YearCounts Current { get; private set; }

    /// <summary>The indicator's count for the whole region in each year that has one, earliest first.</summary>
    /// <param name="counts">In any order.</param>
    public static List<Count> Totals(IEnumerable<Count> counts, string indicator)
    {
        var all = counts as Count[] ?? [.. counts];
        var (own, isPlain) = (new List<Count>(all.Length), true);
        foreach (ref readonly var count in all.AsSpan())
        {
            if (count.Indicator == indicator && !count.IsWithdrawn)
            {
                isPlain = isPlain && !count.IsGroup && (own.Count == 0 || own[^1].Year < count.Year);
                own.Add(count);
            }
        }

        if (isPlain)
        {
            return own;
        }

        own.Sort(Count.CompareCells);
        var totals = new List<Count>();
        foreach (var year in new Years(CollectionsMarshal.AsSpan(own)))
        {
            if (year.Total(indicator) is { } total)
            {
                totals.Add(total);
            }
        }

        return totals;
    }

    public readonly Years GetEnumerator() => this;

    public bool MoveNext()
    {
        var length = 0;
        while (length < rest.Length && rest[length].Year == rest[0].Year)
        {
            length++;
        }

        Current = new YearCounts(rest[..length]);
        rest = rest[length..];
        return length > 0;
    }
}
