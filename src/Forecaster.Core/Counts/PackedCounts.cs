namespace Forecaster.Core.Counts;

/// <summary>
/// Compact storage, in a sixth of the memory, for counts that differ only in their years and values, as those of most series do.
/// </summary>
internal sealed class PackedCounts(CountReport pattern, short[] years, double[] values)
{
    /// <param name="pattern">The first count with its report. All the counts share its other fields.</param>
    /// <returns>Null where the counts differ in anything else, or their years are not in order.</returns>
    public static PackedCounts? TryPack(in CountReport pattern, ReadOnlySpan<Count> counts)
    {
        var (years, values) = (new short[counts.Length], new double[counts.Length]);
        for (var i = 0; i < counts.Length; i++)
        {
            if (i > 0 && !counts[i].Follows(counts[i - 1]))
            {
                return null;
            }

            (years[i], values[i]) = ((short)counts[i].Year, counts[i].Value);
        }

        return new PackedCounts(pattern, years, values);
    }

    public Count[] Counts()
    {
        var counts = new Count[years.Length];
        var first = pattern.Count;
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = first with { Year = years[i], Value = values[i] };
        }

        return counts;
    }

    public (int First, int Last)? YearsOf(string indicator) =>
        pattern.Count.Indicator == indicator && !pattern.Count.IsWithdrawn ? (years[0], years[^1]) : null;

    public List<CountReport> Unpack()
    {
        var reports = new List<CountReport>(years.Length);
        for (var i = 0; i < years.Length; i++)
        {
            reports.Add(pattern with { Count = pattern.Count with { Year = years[i], Value = values[i] } });
        }

        return reports;
    }
}
