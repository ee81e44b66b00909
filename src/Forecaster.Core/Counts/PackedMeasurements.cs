using System.Collections;
using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>
/// Measurements kept as plain numbers, and made into objects only when asked for. Holding a submission's 50,000 as objects
/// would cost the garbage collector more than all the rest of the reading.
/// </summary>
internal sealed class PackedMeasurements : IReadOnlyList<Measurement>
{
    // A page stays below the threshold of the large object heap, whose allocations bring on full garbage collections.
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
            var entry = At(index);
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

    /// <summary>Adds a measurement. The list must not outgrow a submission's limit, because its indices are 16 bits wide.</summary>
    public void Add(string region, (string Indicator, Sex? Sex, string? Age) group, int year, double? value, MeasurementStatus status)
    {
        if (Count == 0 || regions[^1] != region)
        {
            regions.Add(region);
        }

        if (Count == 0 || groups[^1] != group)
        {
            groups.Add(group);
        }

        var (regionPlace, groupPlace) = (checked((ushort)(regions.Count - 1)), checked((ushort)(groups.Count - 1)));
        Append(new(value ?? double.NaN, regionPlace, groupPlace, (short)year, status));
    }

    /// <summary>Adds another year of the series that was added last.</summary>
    public void AddLater(int year, double value) => Append(At(Count - 1) with { Year = (short)year, Value = value });

    /// <summary>Sets the standard error of the measurement that was added last.</summary>
    public void AddStandardError(double? error)
    {
        if (error is not null)
        {
            standardErrors[Count - 1] = error.Value;
        }
    }

    /// <summary>Whether a measurement differs from the one before it only in its value and a later year.</summary>
    public bool Follows(int index, out int year, out double value)
    {
        var (one, before) = index < Count && standardErrors.Count == 0 ? (At(index), At(index - 1)) : default;
        (year, value) = (one.Year, one.Value);
        return one.Year > before.Year && (one.Region, one.Group, one.Status) == (before.Region, before.Group, before.Status);
    }

    public IEnumerator<Measurement> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Append(Entry entry)
    {
        if (Count % PageSize == 0)
        {
            pages.Add(GC.AllocateUninitializedArray<Entry>(PageSize));
        }

        pages[^1][Count++ % PageSize] = entry;
    }

    private Entry At(int index) => pages[index / PageSize][index % PageSize];

    private readonly record struct Entry(double Value, ushort Region, ushort Group, short Year, MeasurementStatus Status);
}
