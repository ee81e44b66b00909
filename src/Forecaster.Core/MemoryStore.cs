using Forecaster.Contracts;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;

namespace Forecaster.Core;

/// <summary>Takes submissions by the service's own rules, and keeps them in memory only.</summary>
internal sealed class MemoryStore
{
    private readonly Dictionary<string, RegionRecord> regions = [];
    private readonly List<RegionRecord> inOrderOfArrival = [];
    private DateTime lastArrival;

    /// <summary>By key. Their series are not yet corrected.</summary>
    public IReadOnlyList<RegionRecord> Regions => [.. regions.Values.OrderBy(region => region.Key, StringComparer.Ordinal)];

    /// <exception cref="InputException">The submission is refused as a whole.</exception>
    public SubmissionProcessed Take(Submission submission, DateTimeOffset now)
    {
        lastArrival = now.UtcDateTime > lastArrival ? now.UtcDateTime : lastArrival.AddTicks(1);
        var known = inOrderOfArrival.Count;
        var receipt = SubmissionChecker.Check(submission, now.Year + 1).Apply(RecordFor, Guid.Empty, lastArrival);

        // Only new regions: one that comes in many submissions would be unpacked for each.
        inOrderOfArrival[known..].ForEach(region => region.Shelve());
        return receipt;
    }

    /// <summary>Corrects every series, and gives what a run would publish, region by region.</summary>
    public IEnumerable<RegionForecasts> Forecast(int horizon)
    {
        var related = regions.Values.Where(region => region.Parent is not null || region.MayHaveChildren).ToList();
        var families = Reconciler.Reconcile(related.AsParallel().Select(region => WhileCorrected(region, FamilyMember.Of)))
            .ToDictionary(member => member.Region.Key, member => member.Own);
        return Regions.AsParallel().AsOrdered()
            .Select(region => families.GetValueOrDefault(region.Key) ?? WhileCorrected(region, RegionForecasts.Of));

        T WhileCorrected<T>(RegionRecord region, Func<RegionRecord, int, T> forecast)
        {
            region.Correct();
            var result = forecast(region, horizon);
            region.Shelve();
            return result;
        }
    }

    private RegionRecord RecordFor(RegionEntries entries)
    {
        if (!regions.TryGetValue(entries.Key, out var record))
        {
            regions[entries.Key] = record = new RegionRecord(entries.Key, entries.Region);
            inOrderOfArrival.Add(record);
        }

        return record;
    }
}
