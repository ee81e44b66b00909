using System.Runtime.InteropServices;

namespace Forecaster.Core.Counts;

/// <summary>Counts that differ only in their years and values, which is how most series come, in a sixth of the room.</summary>
internal sealed class PackedCounts(CountReport pattern, short[] years, double[] values)
{
    /// <returns>Null where the counts differ in anything else.</returns>
    public static PackedCounts? TryPack(List<CountReport> counts)
    {
        if (counts is not [var first, _, ..])
        {
            return null;
        }

        var (years, values) = (new short[counts.Count], new double[counts.Count]);
        var all = CollectionsMarshal.AsSpan(counts);
        for (var i = 0; i < all.Length; i++)
        {
            ref readonly var one = ref all[i];
            var count = one.Count;
            if (!ReferenceEquals(one.Report, first.Report) || one.Since != first.Since || one.Unsaved != first.Unsaved
                || count with { Year = first.Count.Year, Value = first.Count.Value } != first.Count)
            {
                return null;
            }

            (years[i], values[i]) = ((short)count.Year, count.Value);
        }

        return new PackedCounts(first, years, values);
    }

    public IEnumerable<Count> Counts()
    {
        for (var i = 0; i < years.Length; i++)
        {
            yield return pattern.Count with { Year = years[i], Value = values[i] };
        }
    }

    public (int First, int Last)? YearsOf(string indicator) =>
        pattern.Count.Indicator == indicator && !pattern.Count.IsWithdrawn ? (years[0], years[^1]) : null;

    public List<CountReport> Unpack() => [.. Counts().Select(count => pattern with { Count = count })];
}
