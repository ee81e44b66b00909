using System.Collections;
using Forecaster.Contracts;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>
/// Measurements kept as plain numbers, and made into objects only when asked for. Holding a submission's 50,000 as objects
/// would cost the garbage collector more than all the rest of the reading.
/// </summary>
internal sealed class PackedMeasurements : IReadOnlyList<Measurement>
{
    // A page stays under the size from which an array brings on full collections.
    private const int PageSize = 1024;

    private readonly List<Entry[]> pages = [];
    private readonly List<string> regions = [];
    private readonly List<(string Indicator, Sex? Sex, string? Age)> groups = [];
    private readonly Dictionary<int, double> standardErrors = [];

    public int Count { get; private set; }

    public Measurement this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            ref var entry = ref pages[index / PageSize][index % PageSize];
            var (indicator, sex, age) = groups[entry.Group];
            return new(regions[entry.Region], indicator, entry.Year, double.IsNaN(entry.Value) ? null : entry.Value)
            {
                Sex = sex,
                Age = age,
                StandardError = standardErrors.Count > 0 && standardErrors.TryGetValue(index, out var error) ? error : null,
                Status = entry.Status,
            };
        }
    }

    /// <param name="one">Valid, and one of no more than a submission holds.</param>
    public void Add(CountCell one)
    {
        if (Count % PageSize == 0)
        {
            pages.Add(GC.AllocateUninitializedArray<Entry>(PageSize));
        }

        if (Count == 0 || regions[^1] != one.Region.Region)
        {
            regions.Add(one.Region.Region);
        }

        if (Count == 0 || groups[^1] != (one.Indicator, one.Sex, one.Age))
        {
            groups.Add((one.Indicator, one.Sex, one.Age));
        }

        if (one.StandardError is { } error)
        {
            standardErrors[Count] = error;
        }

        var (region, group) = (checked((ushort)(regions.Count - 1)), checked((ushort)(groups.Count - 1)));
        pages[^1][Count++ % PageSize] = new(one.Value ?? double.NaN, region, group, (short)one.Year, one.Status);
    }

    public IEnumerator<Measurement> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private readonly record struct Entry(double Value, ushort Region, ushort Group, short Year, MeasurementStatus Status);
}
