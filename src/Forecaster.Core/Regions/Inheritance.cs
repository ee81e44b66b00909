using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>The past of the regions that a successor replaced, from which it takes its growth until it has a past of its own.</summary>
internal sealed class Inheritance
{
    private readonly HashSet<int> lastYears;
    private readonly List<Bequest> bequests;

    /// <param name="find">Gives a predecessor by its key, with all its counts, its holds and its own inheritance.</param>
    public Inheritance(string key, BoundaryChanges changes, Func<string, RegionRecord?> find)
    {
        lastYears = [.. changes.Into(key).Select(one => one.LastYear)];
        var others = changes.Into(key).Where(one => one.Predecessor != key && find(one.Predecessor) is not null)
            .OrderBy(one => one.Predecessor, StringComparer.Ordinal)
            .Select(one => (Succession: one, Region: find(one.Predecessor)!))
            .ToList();
        Predecessors = string.Join(", ", others.Select(one => one.Region.Region).Distinct());
        bequests = others.ConvertAll(one => new Bequest(
            one.Succession.LastYear,
            IsWhole: changes.ChangeOf(one.Succession).Successors.Count == 1,
            one.Region.CountsWithInheritance.Where(count => count.Year <= one.Succession.LastYear && !count.IsWithdrawn)
                .ToLookup(count => count.Indicator)));
    }

    /// <summary>Their spellings, for a reader. It is empty for a region that has only been split.</summary>
    public string Predecessors { get; }

    /// <summary>The predecessors' counts and then the successor's own, with a break wherever its ground changed.</summary>
    /// <param name="own">In the order of their cells.</param>
    public Count[] Join(IEnumerable<Count> own)
    {
        var (joined, byIndicator) = (new List<Count>(), own.Where(count => !count.IsWithdrawn).ToLookup(count => count.Indicator));
        foreach (var series in byIndicator)
        {
            var past = Past(series.Key, before: series.First().Year);
            var breaks = lastYears.Select(last => series.FirstOrDefault(count => count.Year > last).Year).ToHashSet();

            // People are scaled to the successor, since some models take a growth that depends on the size.
            var share = series.Key == Indicators.Population && Years.Totals(past, series.Key) is [.., { Value: > 0 } last]
                && Years.Totals(series, series.Key) is [{ Value: > 0 } start, ..] ? start.Value / last.Value : 1;
            joined.AddRange(past.Select(count => count with { Value = share * count.Value }));
            joined.AddRange(series.Select(count => breaks.Contains(count.Year) ? count with { Status = MeasurementStatus.Break } : count));
        }

        // A new region that has all its predecessors' ground has their past as it is, where it has no usable count of its own.
        if (bequests.TrueForAll(one => one.IsWhole) && !byIndicator.Any(series => series.First().Year <= lastYears.Min()))
        {
            var uncounted = bequests.SelectMany(one => one.Counts).Select(series => series.Key).Where(key => !byIndicator.Contains(key));
            joined.AddRange(uncounted.Distinct().SelectMany(indicator => Past(indicator, before: int.MaxValue)));
        }

        return [.. joined.Order(Count.CellOrder)];
    }

    private List<Count> Past(string indicator, int before)
    {
        // A neighbour that it took in later is no part of the time before its own counts.
        var earlier = bequests.FindAll(one => one.LastYear < before || one.LastYear == lastYears.Min());

        // Sexes, ages and rates are kept only where the ground is the same.
        IEnumerable<Count> past = earlier is [{ IsWhole: true } only]
            ? only.Counts[indicator]
            : ModelCatalog.IsRate(indicator) ? []
            : SummedHistory.Of(earlier.Select(one => Years.Totals(one.Counts[indicator], indicator)));
        return [.. past.Where(count => count.Year < before)];
    }

    /// <param name="IsWhole">Whether the successor has all of that predecessor's ground.</param>
    private sealed record Bequest(int LastYear, bool IsWhole, ILookup<string, Count> Counts);
}
