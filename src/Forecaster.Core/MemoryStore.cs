using Forecaster.Contracts;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;

namespace Forecaster.Core;

/// <summary>Takes submissions by the service's own rules, and keeps them in memory only.</summary>
internal sealed class MemoryStore
{
    private readonly Dictionary<string, RegionRecord> regions;
    private readonly List<RegionRecord> inOrderOfArrival = [];
    private DateTime lastArrival;

    /// <param name="known">With all their counts.</param>
    public MemoryStore(params IEnumerable<RegionRecord> known) => regions = known.ToDictionary(region => region.Key);

    /// <summary>By key. Their series are not yet corrected.</summary>
    public IReadOnlyList<RegionRecord> Regions => [.. regions.Values.OrderBy(region => region.Key, StringComparer.Ordinal)];

    /// <summary>By region and year. They are known once <see cref="Forecast"/> has been called.</summary>
    public IEnumerable<HeldCount> Holds => regions.Values.Where(region => region.IsInDoubt && region.Details.EndedIn is null)
        .OrderBy(region => region.Key, StringComparer.Ordinal)
        .SelectMany(region => region.Findings.Holds.Select(hold => hold.ToMessage(region.Region)));

    /// <exception cref="InputException">The submission is refused as a whole.</exception>
    public SubmissionProcessed Take(Submission submission, DateTimeOffset now)
    {
        lastArrival = now.UtcDateTime > lastArrival ? now.UtcDateTime : lastArrival.AddTicks(1);
        var known = inOrderOfArrival.Count;
        var valid = SubmissionChecker.Check(submission, now.Year + 1);
        var receipt = valid.Apply(RecordFor, regions.Values, Guid.Empty, lastArrival);
        receipt = receipt with { Notes = [.. receipt.Notes, .. TableNotes.Of(valid, regions)] };

        // Only new regions: one that comes in many submissions would be unpacked for each.
        inOrderOfArrival[known..].ForEach(region => region.Shelve());
        return receipt;
    }

    /// <summary>Reviews and corrects every series, and gives what a run would publish, region by region.</summary>
    /// <param name="isHolding">False to use every count at once.</param>
    /// <param name="isReconciling">False to stop before children are made to add up to their parents.</param>
    public IEnumerable<RegionForecasts> Forecast(int horizon, bool isHolding = true, bool isReconciling = true)
    {
        var review = new FamilyReview(isHolding);
        var waiting = regions.Values.Chunk(1000).AsParallel().SelectMany(FamilyReview.InDoubt).ToList();
        while (!review.TrySettle(waiting))
        {
            review.Relatives.Learn(regions, []);
        }

        Inheritance.Bequeath(regions.Values.Where(region => region.Details.EndedIn is not null), regions.GetValueOrDefault);
        regions.Values.Where(AncestorsRates.AreWantedBy).ToList()
            .ForEach(region => region.AncestorsRates = AncestorsRates.For(region, key => regions[key]));
        var usual = UsualOrigins.Of(regions.Values.AsParallel().SelectMany(LastYears).CountBy(last => last)
            .Select(last => (last.Key.Indicator, last.Key.Year, (long)last.Value)));
        var related = regions.Values.Where(region => region.Parent is not null || region.MayHaveChildren).ToList();
        var members = FamilyMember.Pooled(related.AsParallel().Select(region => WhileCorrected(region, FamilyMember.Of)));
        var families = (isReconciling ? Reconciler.Reconcile(members) : members).ToDictionary(one => one.Region.Key, one => one.Own);
        return Regions.AsParallel().AsOrdered()
            .Select(region => families.GetValueOrDefault(region.Key)
                ?? Reconciler.Alone(region, WhileCorrected(region, RegionForecasts.Of)));

        T WhileCorrected<T>(RegionRecord region, Func<RegionRecord, int, UsualOrigins, T> forecast)
        {
            region.Correct();
            var result = forecast(region, horizon, usual);
            region.Shelve();
            return result;
        }
    }

    private static IEnumerable<(string Indicator, int Year)> LastYears(RegionRecord region) => region.Series
        .Select(series => (series.Indicator, Year: region.Counts.YearsOf(series.Indicator)?.Last ?? 0))
        .Where(last => last.Year > 0);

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
