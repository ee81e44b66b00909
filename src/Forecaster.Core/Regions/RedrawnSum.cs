using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>
/// The past of a parent whose children have been merged or split. Each year's sum is of the children that made it up in that year.
/// </summary>
internal static class RedrawnSum
{
    /// <param name="histories">The yearly totals of the children, by key. Those that have ended are among them.</param>
    /// <param name="ended">The keys of those. One that has handed its ground to no sibling is left out, as it is of the forecast.</param>
    /// <param name="handovers">The changes that any of the children were predecessors in.</param>
    public static List<Count> Of(
        IReadOnlyDictionary<string, List<Count>> histories, IReadOnlySet<string> ended, IEnumerable<Handover> handovers)
    {
        // A region has ground in the years after the first of these, up to the second.
        var (after, until) = (new Dictionary<string, int>(), new Dictionary<string, int>());
        foreach (var handover in handovers.Where(IsBetweenCounts))
        {
            Founded(handover).ToList().ForEach(key => after[key] = handover.Change.LastYear);
            handover.Change.Predecessors.Except(handover.Change.Successors).Where(ended.Contains).ToList()
                .ForEach(key => until[key] = handover.Change.LastYear);
        }

        var members = histories.Where(one => one.Value is not [] && (!ended.Contains(one.Key) || until.ContainsKey(one.Key)))
            .Select(one => one.Key).Union(after.Keys).ToList();
        var years = after.Count + until.Count == 0 ? [] : members.SelectMany(History).DistinctBy(count => count.Year).ToList();
        return SummedHistory.Of(members.Select(key => after.ContainsKey(key) || until.ContainsKey(key) ? Padded(key) : History(key)));

        // In a year when it had no ground it adds nothing, and is not missing.
        List<Count> Padded(string key) =>
        [
            .. History(key).Where(count => HasGround(key, count.Year)),
            .. years.Where(count => !HasGround(key, count.Year)).Select(count => new Count(count.Indicator, count.Year, 0)),
        ];

        List<Count> History(string key) => histories.GetValueOrDefault(key) ?? [];

        bool HasGround(string key, int year) => year > after.GetValueOrDefault(key) && year <= until.GetValueOrDefault(key, int.MaxValue);

        // Otherwise the successors have the past already, sent again on the new boundaries or summed from the regions within them.
        bool IsBetweenCounts(Handover handover) => handover.IsAmongSiblings
            && handover.Change.Predecessors.All(key => History(key) is not [])
            && !Founded(handover).SelectMany(History).Any(count => count.Year <= handover.Change.LastYear);
    }

    private static IEnumerable<string> Founded(Handover handover) => handover.Change.Successors.Except(handover.Continuing);
}
