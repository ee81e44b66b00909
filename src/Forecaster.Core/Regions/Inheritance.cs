using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>The past of the regions that a successor replaced, from which it takes its growth until it has a past of its own.</summary>
internal sealed class Inheritance
{
    private readonly HashSet<int> lastYears;
    private readonly ILookup<string, Count> totals;

    private Inheritance(IEnumerable<RegionRecord> predecessors)
    {
        var ordered = predecessors.OrderBy(region => region.Key, StringComparer.Ordinal).ToList();
        Predecessors = string.Join(", ", ordered.Select(region => region.Region));
        lastYears = [.. ordered.Select(region => region.Details.EndedIn ?? 0)];

        totals = ordered
            .SelectMany(region => region.Series.Select(series => (series.Indicator, Totals: Past(region, series.Indicator))))
            .GroupBy(series => series.Indicator, series => series.Totals)
            .SelectMany(SummedHistory.Of)
            .ToLookup(count => count.Indicator);

        static List<Count> Past(RegionRecord region, string indicator) =>
            Years.Totals(region.UsedCounts.Where(count => count.Year <= region.Details.EndedIn), indicator);
    }

    /// <summary>Their spellings, for a reader.</summary>
    public string Predecessors { get; }

    /// <summary>The predecessors' people in their last year together, if they counted them.</summary>
    public Count? LastPopulation => totals[Indicators.Population].Cast<Count?>().LastOrDefault();

    /// <summary>Gives the successors of some regions their inheritance.</summary>
    /// <param name="ended">With all their counts, and their holds decided.</param>
    /// <param name="find">Gives a successor by its key, if it is in hand.</param>
    public static void Bequeath(IEnumerable<RegionRecord> ended, Func<string, RegionRecord?> find)
    {
        var bySuccessor = ended.SelectMany(region => region.Details.Successors, (region, successor) => (region, successor))
            .GroupBy(pair => RegionKey.Of(pair.successor), pair => pair.region);
        foreach (var predecessors in bySuccessor)
        {
            find(predecessors.Key)?.Inheritance = new Inheritance(predecessors);
        }
    }

    /// <summary>The predecessors' counts and then the successor's own, with a break wherever its ground changed.</summary>
    /// <param name="own">In the order of their cells.</param>
    public List<Count> Join(IEnumerable<Count> own)
    {
        var joined = new List<Count>();
        foreach (var series in own.Where(count => !count.IsWithdrawn).GroupBy(count => count.Indicator))
        {
            var first = series.First().Year;
            var past = totals[series.Key].Where(count => count.Year < first).ToList();
            var breaks = lastYears.Select(last => series.FirstOrDefault(count => count.Year > last).Year).ToHashSet();

            // People are scaled to the successor, since some models take a growth that depends on the size.
            var share = series.Key == Indicators.Population && past is [.., { Value: > 0 } last]
                && Years.Totals(series, series.Key) is [{ Value: > 0 } start, ..] ? start.Value / last.Value : 1;
            joined.AddRange(past.Select(count => count with { Value = share * count.Value }));
            joined.AddRange(series.Select(count => breaks.Contains(count.Year) ? count with { Status = MeasurementStatus.Break } : count));
        }

        return joined;
    }
}
