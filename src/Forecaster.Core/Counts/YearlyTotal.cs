using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>A region's whole count of one indicator in one year. A run holds millions of these, so it is narrower than a count.</summary>
internal readonly record struct YearlyTotal(double Value, float StandardError, short Year, bool IsBreak)
{
    /// <summary>How far back a family looks at its members' counts. Earlier years would carry little weight. A judgement.</summary>
    public const int MostYears = 25;

    public YearlyTotal(int year, double value, bool isBreak = false)
        : this(value, 0, (short)year, isBreak)
    {
    }

    /// <summary>The totals of the last <see cref="MostYears"/> up to a year, earliest first.</summary>
    /// <param name="counts">A region's, in the order of their cells.</param>
    public static YearlyTotal[] Recent(ReadOnlySpan<Count> counts, string indicator, int lastYear)
    {
        Span<YearlyTotal> totals = stackalloc YearlyTotal[MostYears];
        var found = 0;
        foreach (ref readonly var count in counts)
        {
            if (count.Year > lastYear - MostYears && count.Year <= lastYear && !count.IsWithdrawn && count.Indicator == indicator)
            {
                if (count.IsGroup)
                {
                    var summed = Years.Totals(counts.ToArray(), indicator);
                    return [.. summed.Where(one => lastYear - one.Year is >= 0 and < MostYears).Select(Of)];
                }

                totals[found++] = Of(count);
            }
        }

        return totals[..found].ToArray();
    }

    public Count ToCount(string indicator) =>
        new(indicator, Year, Value) { StandardError = StandardError, Status = IsBreak ? MeasurementStatus.Break : MeasurementStatus.Final };

    private static YearlyTotal Of(Count count) =>
        new(count.Value, (float)count.StandardError, (short)count.Year, count.Status == MeasurementStatus.Break);
}
