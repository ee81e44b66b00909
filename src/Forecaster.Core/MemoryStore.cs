using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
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
    public IReadOnlyList<RegionRecord> Regions
    {
        get
        {
            var (keys, records) = (regions.Keys.ToArray(), regions.Values.ToArray());

            // A large file is mostly in order already, and finding that out takes a twentieth of the time of a sort.
            if (keys.Zip(keys.Skip(1), string.CompareOrdinal).Any(order => order > 0))
            {
                Array.Sort(keys, records, StringComparer.Ordinal);
            }

            return records;
        }
    }

    /// <summary>The names of the scenarios that any region has an assumption of.</summary>
    public IEnumerable<string> Scenarios => RegionDetails.ScenariosOf(regions.Values.Select(region => region.Details));

    /// <summary>By region and year. They are known once <see cref="Forecast"/> has been called.</summary>
    public IEnumerable<HeldCount> Holds => regions.Values.Where(region => region.IsInDoubt && GoesOn(region))
        .OrderBy(region => region.Key, StringComparer.Ordinal)
        .SelectMany(region => region.HoldDecision.Holds.Select(hold => hold.ToMessage(region.Region)));

    public bool HasParent(string key) => regions.GetValueOrDefault(key)?.Parent is not null;

    /// <exception cref="InputException">The submission is refused as a whole.</exception>
    public SubmissionProcessed Take(Submission submission, DateTimeOffset now)
    {
        lastArrival = now.UtcDateTime > lastArrival ? now.UtcDateTime : lastArrival.AddTicks(1);
        var known = inOrderOfArrival.Count;
        var valid = FamilyAssignment.Expand(SubmissionChecker.Check(submission, now.Year + 1), regions);
        var receipt = valid.Apply(RecordFor, regions.Values, Guid.Empty, lastArrival);
        receipt = receipt with { Notes = [.. receipt.Notes, .. TableNotes.Of(valid, regions), .. EndNotes.Of(valid, regions)] };

        // Only new regions: one that comes in many submissions would be unpacked for each.
        inOrderOfArrival[known..].ForEach(region => region.Shelve());
        return receipt;
    }

    /// <summary>Decides the holds, corrects every series, and gives what a run would publish, by key.</summary>
    /// <param name="isHolding">False to use every count at once.</param>
    /// <param name="isReconciling">False to stop before children are made to add up to their parents.</param>
    /// <param name="scenario">Null for the main forecast.</param>
    public IEnumerable<RegionForecasts> Forecast(Horizon horizon, bool isHolding = true, bool isReconciling = true, string? scenario = null)
    {
        // The source is in memory, so this never waits.
        var source = new MemoryRegions(regions);
        SuccessorChoices.SettleAsync(source).GetAwaiter().GetResult();
        new InputPreparation(isHolding, scenario).PrepareAsync(source, regions.Values).GetAwaiter().GetResult();
        var settings = new PipelineSettings(horizon, UsualOrigins.Of(LastYears())) { IsReconciling = isReconciling };
        var ordered = Regions;
        return InOrder(ordered, FamilyInputs.Split(ordered, regions).InParallel(inputs => ForecastPipeline.Run(inputs, settings)));
    }

    private static bool GoesOn(RegionRecord region) =>
        region.Details.EndedIn is not { } end || end > region.Series.Max(series => region.Counts.YearsOf(series.Indicator)?.Last);

    /// <summary>Only those that are made before their turn, as a family's later members are, have to wait in memory.</summary>
    private static IEnumerable<RegionForecasts> InOrder(IReadOnlyList<RegionRecord> regions, IEnumerable<ForecastSet> sets)
    {
        var (early, next) = (new Dictionary<string, RegionForecasts>(), 0);
        foreach (var made in sets.SelectMany(set => set))
        {
            if (made.Region.Key != regions[next].Key)
            {
                early.Add(made.Region.Key, made);
                continue;
            }

            yield return made;
            for (next++; next < regions.Count && early.Remove(regions[next].Key, out var waiting); next++)
            {
                yield return waiting;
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
