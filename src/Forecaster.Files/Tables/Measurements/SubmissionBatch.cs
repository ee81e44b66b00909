using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>Gathers measurements, with the names of their regions, until one message can hold no more.</summary>
internal sealed class SubmissionBatch(Submission header)
{
    // A quarter is left for the models that a command assigns and for an envelope.
    private const int MaxBytes = Limits.SubmissionBytes / 4 * 3;

    // The most that an entry's field names and numbers take as JSON, and that an escaped character does.
    private const int EntryBytes = 160;
    private const int CharacterBytes = 6;

    // A region's code, name and parent, each at its longest.
    private const int LargestRegionBytes = EntryBytes + (3 * Limits.TextLength * CharacterBytes);

    private readonly Dictionary<string, RegionDescription> regions = [];
    private PackedMeasurements measurements = new();
    private RegionDescription? last;
    private int bytes;

    public bool IsEmpty => measurements.Count == 0;

    /// <summary>Whether a count's later years fit beside it. A count by itself always does.</summary>
    public bool HasRoomFor(CountCell count) => count.Later is []
        || (measurements.Count + count.Later.Count < Limits.SubmissionEntries
            && bytes + (count.Later.Count * BytesOf(count)) + LargestRegionBytes < MaxBytes);

    /// <returns>Whether the batch is now full.</returns>
    public bool Add(CountCell count)
    {
        var region = count.Region;
        measurements.Add(region.Region, (count.Indicator, count.Sex, count.Age), count.Year, count.Value, count.Status);
        measurements.AddStandardError(count.StandardError);
        foreach (var (_, year, value) in count.Later)
        {
            measurements.AddLater(year, value);
            measurements.AddStandardError(count.StandardError);
        }

        bytes += (1 + count.Later.Count) * BytesOf(count);
        if (!ReferenceEquals(region, last) && (region.Name ?? region.Parent) is not null)
        {
            var earlier = regions.GetValueOrDefault(region.Region);
            var merged = regions[region.Region] =
                region with { Name = region.Name ?? earlier?.Name, Parent = region.Parent ?? earlier?.Parent };
            bytes += merged == earlier
                ? 0
                : EntryBytes + (CharacterBytes * (region.Region.Length + $"{merged.Name}{merged.Parent}".Length));
        }

        last = region;
        return measurements.Count == Limits.SubmissionEntries || bytes >= MaxBytes;
    }

    public Submission Take()
    {
        var submission = header with { Measurements = measurements, Regions = [.. regions.Values] };
        (measurements, last, bytes) = (new(), null, 0);
        regions.Clear();
        return submission;
    }

    private static int BytesOf(CountCell count) => EntryBytes + count.Indicator.Length + (CharacterBytes * count.Region.Region.Length);
}
