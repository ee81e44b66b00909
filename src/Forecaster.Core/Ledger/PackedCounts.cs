using System.Runtime.InteropServices;

namespace Forecaster.Core.Ledger;

/// <summary>Counts that differ only in their years and values, which is how most series come, in a sixth of the room.</summary>
internal sealed class PackedCounts(RecordedCount pattern, short[] years, double[] values)
{
    /// <returns>Null where the counts differ in anything else.</returns>
    public static PackedCounts? TryPack(List<RecordedCount> counts)
    {
        if (counts is not [var first, _, ..])
        {
            return null;
        }

        var pattern = With(first, year: 0, value: 0);
        var (years, values) = (new short[counts.Count], new double[counts.Count]);
        var all = CollectionsMarshal.AsSpan(counts);
        for (var i = 0; i < all.Length; i++)
        {
            if (With(all[i], year: 0, value: 0) != pattern)
            {
                return null;
            }

            (years[i], values[i]) = ((short)all[i].Count.Year, all[i].Count.Value);
        }

        return new PackedCounts(pattern, years, values);
    }

    public List<RecordedCount> Unpack()
    {
        var counts = new List<RecordedCount>(years.Length);
        for (var i = 0; i < years.Length; i++)
        {
            counts.Add(With(pattern, years[i], values[i]));
        }

        return counts;
    }

    private static RecordedCount With(in RecordedCount one, int year, double value) =>
        one with { Count = one.Count with { Year = year, Value = value } };
}
