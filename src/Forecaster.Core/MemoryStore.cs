using System.Runtime.InteropServices;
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
        .SelectMany(region => region.HoldDecision.Holds.Select(hold => hold.ToMessage(region.Region)));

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
        var waiting = regions.Values.Chunk(1000).InParallel(FamilyReview.InDoubt).SelectMany(some => some).ToList();
        while (!review.TrySettle(waiting))
        {
            review.Relatives.Learn(regions, []);
        }

        Inheritance.Bequeath(regions.Values.Where(region => region.Details.EndedIn is not null), regions.GetValueOrDefault);
        regions.Values.Where(AncestorsRates.AreWantedBy).ToList()
            .ForEach(region => region.AncestorsRates = AncestorsRates.For(region, key => regions[key]));
        var (usual, ordered) = (UsualOrigins.Of(LastYears()), Regions);
        var batches = FamilyBatches.Of(ordered, regions);
        return InOrder(ordered, batches.InParallel(batch => ForecastBatch(batch, horizon, usual, isReconciling)));
    }

    private static List<FamilyMember> ForecastBatch(List<RegionRecord> batch, int horizon, UsualOrigins usual, bool isReconciling)
    {
        var related = batch.FindAll(region => region.IsRelated);
        var members = FamilyMember.Pooled(related.Count > 2 * FamilyBatches.Size
            ? related.Chunk(FamilyBatches.Size).InParallel(some => Array.ConvertAll(some, Member)).SelectMany(some => some)
            : related.Select(Member));
        return
        [
            .. isReconciling && members is not [] ? Reconciler.Reconcile(members) : members,
            .. batch.Where(region => !region.IsRelated)
                .Select(region => new FamilyMember(region, Reconciler.Alone(region, WhileCorrected(region, RegionForecasts.Of)))),
        ];

        FamilyMember Member(RegionRecord region) => WhileCorrected(region, FamilyMember.Of);

        T WhileCorrected<T>(RegionRecord region, Func<RegionRecord, int, UsualOrigins, T> forecast)
        {
            region.Correct();
            var result = forecast(region, horizon, usual);
            region.Shelve();
            return result;
        }
    }

    /// <summary>Only those that are made before their turn, as a family's later members are, have to wait in memory.</summary>
    private static IEnumerable<RegionForecasts> InOrder(IReadOnlyList<RegionRecord> regions, IEnumerable<List<FamilyMember>> batches)
    {
        var (early, next) = (new Dictionary<string, RegionForecasts>(), 0);
        foreach (var batch in batches)
        {
            batch.ForEach(member => early.Add(member.Region.Key, member.Own));
            for (; next < regions.Count && early.Remove(regions[next].Key, out var forecasts); next++)
            {
                yield return forecasts;
            }
        }
    }

    private IEnumerable<(string Indicator, int Year, long Series)> LastYears()
    {
        var ends = new Dictionary<(string Indicator, int Year), long>();
        foreach (var region in regions.Values)
        {
            for (var i = 0; i < region.Series.Count; i++)
            {
                if (region.Series[i].Indicator is var indicator && region.Counts.YearsOf(indicator) is var (_, last))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(ends, (indicator, last), out _)++;
                }
            }
        }

        return ends.Select(end => (end.Key.Indicator, end.Key.Year, end.Value));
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
