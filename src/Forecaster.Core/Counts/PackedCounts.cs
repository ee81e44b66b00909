namespace Forecaster.Core.Counts;

/// <summary>
/// Compact storage, in a sixth of the memory, for counts that differ only in their years and values, as those of most series do.
/// </summary>
/// <param name="years">Null where they follow the pattern's without a gap.</param>
internal readonly struct PackedCounts(CountReport pattern, short[]? years, double[] values)
{
    public ReadOnlySpan<double> Values => values;

    public bool IsOfGroup => pattern.Count.IsGroup;

    /// <param name="pattern">The first count with its report. All the counts share its other fields.</param>
    /// <returns>Null where the counts differ in anything else, or their years are not in order.</returns>
    public static PackedCounts? TryPack(in CountReport pattern, ReadOnlySpan<Count> counts)
    {
        var values = new double[counts.Length];
        var years = counts[^1].Year - counts[0].Year == counts.Length - 1 ? null : new short[counts.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            if (i > 0 && !counts[i].Follows(counts[i - 1]))
            {
                return null;
            }

            values[i] = counts[i].Value;
            years?[i] = (short)counts[i].Year;
        }

        return new PackedCounts(pattern, years, values);
    }

    public Count[] Counts()
    {
        var counts = new Count[values.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = CountAt(i);
        }

        return counts;
    }

    public (int First, int Last)? YearsOf(string indicator) =>
        pattern.Count.Indicator == indicator && !pattern.Count.IsWithdrawn ? (YearAt(0), YearAt(values.Length - 1)) : null;

    public List<CountReport> Unpack()
    {
        var reports = new List<CountReport>(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            reports.Add(pattern with { Count = CountAt(i) });
        }

        return reports;
    }

    private Count CountAt(int index) => pattern.Count with { Year = YearAt(index), Value = values[index] };

    private int YearAt(int index) => years is null ? pattern.Count.Year + index : years[index];
}
