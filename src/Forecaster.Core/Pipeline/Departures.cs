using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>
/// Settles which of a parent's children cover its ground, where some have been declared to end or split. The pipeline has no clock, so an
/// end takes effect when the counts reach it. A sum then keeps the old regions until all their successors are counted.
/// </summary>
internal sealed class Departures
{
    private readonly Dictionary<string, RegionForecasts> siblings;
    private readonly IReadOnlySet<string> parentKeys;
    private readonly UsualOrigins usual;
    private readonly Dictionary<string, int> latest;

    /// <param name="usual">The year that the siblings have reached, or for a region without a parent the whole store.</param>
    private Departures(IEnumerable<RegionForecasts> siblings, IReadOnlySet<string> parentKeys, UsualOrigins usual)
    {
        (this.siblings, this.parentKeys, this.usual) = (siblings.ToDictionary(one => one.Region.Key), parentKeys, usual);
        latest = this.siblings.Values.SelectMany(one => one.Forecasts).GroupBy(one => one.Indicator)
            .ToDictionary(all => all.Key, all => all.Max(one => one.Origin));
    }

    /// <param name="batches">Each region with all its siblings, and no later than its parent.</param>
    public static IEnumerable<IReadOnlyList<RegionForecasts>> Settle(
        IEnumerable<IReadOnlyList<RegionForecasts>> batches, UsualOrigins usual)
    {
        var parentKeys = new HashSet<string>();
        foreach (var regions in batches)
        {
            parentKeys.UnionWith(regions.Select(one => one.Region.Parent).OfType<string>().Distinct().Select(RegionKey.Of));
            if (!regions.Any(IsDeparting))
            {
                yield return regions;
                continue;
            }

            var settled = regions.GroupBy(one => (one.Region.ParentKey, Root: one.Region.Parent is null ? one.Region.Key : null))
                .Where(group => group.Any(IsDeparting))
                .SelectMany(group => new Departures(group, parentKeys, (group.Key.Root is null ? Reached(group) : null) ?? usual).Settle())
                .ToDictionary();
            yield return [.. regions.Select(one => settled.GetValueOrDefault(one.Region.Key, one))];
        }
    }

    /// <summary>Drops the forecasts that only stood in for successors', once the sums have been made.</summary>
    public static IReadOnlyList<RegionForecasts> Retract(IReadOnlyList<RegionForecasts> regions) =>
        [.. regions.Select(one => one.Departure is { StandsIn: true } ? one with { Forecasts = [] } : one)];

    private static bool IsDeparting(RegionForecasts one) => one.Region.Details.EndedIn is not null || one.Region.Handover is not null;

    private static UsualOrigins? Reached(IEnumerable<RegionForecasts> siblings) =>
        siblings.SelectMany(one => one.Forecasts).CountBy(one => (one.Indicator, one.Origin)).ToList() is [_, ..] years
            ? UsualOrigins.Of(years.Select(one => (one.Key.Indicator, one.Key.Origin, (long)one.Value)))
            : null;

    private Dictionary<string, RegionForecasts> Settle()
    {
        // Every decision is made on the forecasts as they came in.
        var departing = siblings.Values.Where(IsDeparting).OrderBy(one => one.Region.Key, StringComparer.Ordinal).ToList();
        var overlaps = new Dictionary<(string Key, string Indicator), Warning>();
        var settled = new Dictionary<string, RegionForecasts>(siblings);
        foreach (var region in departing)
        {
            settled[region.Region.Key] =
                EndsLater(region) ? region with { Departure = new() { IsLater = true } } : Depart(region, overlaps);
        }

        foreach (var handover in departing.Select(one => one.Region.Handover).OfType<Handover>().DistinctBy(one => one.Change))
        {
            var missed = UndeclaredPredecessors.Of(handover, siblings).SelectMany(region => region.Forecasts).ToList();
            foreach (var key in missed is [] ? [] : handover.Change.Successors.Where(settled.ContainsKey))
            {
                settled[key] = settled[key].Map(one => one with { Warnings = [.. one.Warnings, new Warning.PredecessorUndeclared()] });
            }

            // A successor whose count is held is forecast without the people of the region that was missed.
            foreach (var one in missed.Where(one => handover.Change.Successors.All(key => UsesNewCount(key, one.Indicator, handover))))
            {
                overlaps[(one.Region.Key, one.Indicator)] = new Warning.PartsRedrawn(handover.Change.LastYear);
            }
        }

        foreach (var ((key, indicator), warning) in overlaps)
        {
            settled[key] = settled[key].Map(one => one.Indicator == indicator ? one with { Overlap = warning } : one);
        }

        return settled;
    }

    private bool EndsLater(RegionForecasts region)
    {
        var reached = region.Forecasts is []
            ? usual.ByIndicator.Values
            : region.Forecasts.Select(one => Math.Max(one.Origin, usual.ByIndicator.GetValueOrDefault(one.Indicator)));
        return region.Region.Details.EndedIn > reached.DefaultIfEmpty(int.MaxValue).Max() && region.Region.Handover?.HasBegun != true;
    }

    /// <param name="overlaps">Takes the successors that are counted while their predecessors still cover their ground.</param>
    private RegionForecasts Depart(RegionForecasts region, Dictionary<(string, string), Warning> overlaps)
    {
        var (handover, endedIn) = (region.Region.Handover, region.Region.Details.EndedIn);
        var (lastYear, successors) = (endedIn ?? handover!.Change.LastYear, Successors(handover));
        var (kept, uncovered) = (new List<SeriesForecast>(), new List<string>());
        foreach (var own in region.Region.Parent is null || handover?.IsBackcast == true ? [] : region.Forecasts)
        {
            // A region that was split goes on being counted, and an end that is two years past is no news.
            var counted = successors.FindAll(key => IsCounted(key, own.Indicator, lastYear));
            var since = endedIn is null ? lastYear : Math.Max(lastYear, own.Origin);
            if ((successors is not [] && counted.Count == successors.Count) || latest[own.Indicator] - since >= UsualOrigins.BehindSiblings)
            {
                continue;
            }

            // A successor that had ground before cannot be left out, since that ground would be missed.
            if (handover is { IsAmongSiblings: true } && !counted.Intersect(handover.Continuing).Any())
            {
                kept.Add(own);
                counted.ForEach(key => overlaps[(key, own.Indicator)] = new Warning.PartAwaitsSuccessors());
            }
            else
            {
                uncovered.Add(own.Indicator);
            }
        }

        // A parent has no forecasts yet. Its sums stand in until its successors have children or counts.
        var isAwaitedSum = parentKeys.Contains(region.Region.Key) && region.Region.Parent is not null && handover?.IsAmongSiblings == true
            && !handover.HasBegun && !successors.Exists(parentKeys.Contains);
        var isWaiting = kept is not [] || isAwaitedSum;
        return (endedIn is null ? region : region with { Forecasts = kept, Failures = [] }) with
        {
            Departure = isWaiting || uncovered is not []
                ? new() { StandsIn = isWaiting && endedIn is not null, Awaited = isWaiting ? successors : [], Uncovered = uncovered }
                : null,
        };
    }

    /// <summary>A successor that ended before it was ever counted gives way to its own.</summary>
    private List<string> Successors(Handover? handover)
    {
        var keys = handover?.Change.Successors.ToList() ?? [];
        for (var i = 0; i < keys.Count; i++)
        {
            keys.AddRange(PassedOn(keys[i])?.Except(keys).ToList() ?? []);
        }

        return keys.FindAll(key => PassedOn(key) is null);

        IReadOnlyList<string>? PassedOn(string key) =>
            siblings.GetValueOrDefault(key) is { Forecasts: [], Region: { Details.EndedIn: not null, Handover: { } next } }
                ? next.Change.Successors
                : null;
    }

    // A successor with children and no counts will be their sum.
    private bool IsCounted(string key, string indicator, int lastOldYear) => siblings.GetValueOrDefault(key) is { } successor
        && (successor.Find(indicator) is { } forecast ? forecast.Origin > lastOldYear : parentKeys.Contains(key));

    private bool UsesNewCount(string key, string indicator, Handover handover) =>
        siblings.GetValueOrDefault(key)?.Find(indicator)?.History is [.., var last] && last.Year > handover.Change.LastYear;
}
