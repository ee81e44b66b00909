using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>A split in which the region kept its code. It is stored as JSON, so its names must never change.</summary>
/// <param name="LastYear">The last year of its old boundaries.</param>
/// <param name="Successors">As they were spelt. The region itself is among them.</param>
internal sealed record Split(int LastYear, IReadOnlyList<string> Successors);

/// <summary>That a region's ground, or some of it, went to another after a year. Both are given by their keys.</summary>
internal readonly record struct Succession(string Predecessor, int LastYear, string Successor);

/// <summary>
/// One merger, split or new code: after a year, the successors together cover the ground of the predecessors. Both are keys, in order.
/// </summary>
internal sealed record BoundaryChange(int LastYear, IReadOnlyList<string> Predecessors, IReadOnlyList<string> Successors);

/// <summary>All the changes of boundaries that have been declared with successors.</summary>
internal sealed class BoundaryChanges
{
    private readonly ILookup<string, Succession> bySuccessor;
    private readonly ILookup<string, Succession> byPredecessor;
    private readonly Dictionary<Succession, BoundaryChange> changes = [];

    public BoundaryChanges(IEnumerable<Succession> successions)
    {
        All = [.. successions.Distinct().OrderBy(one => one.LastYear).ThenBy(one => one.Predecessor, StringComparer.Ordinal)];
        (bySuccessor, byPredecessor) = (All.ToLookup(one => one.Successor), All.ToLookup(one => one.Predecessor));
    }

    /// <summary>Earliest first.</summary>
    public IReadOnlyList<Succession> All { get; }

    public static IEnumerable<Succession> DeclaredBy(string key, RegionDetails region) => region is { Splits: [], Successors: [] }
        ? []
        : region.Splits.Concat(region.EndedIn is { } year ? [new Split(year, region.Successors)] : [])
            .SelectMany(split => split.Successors, (split, successor) => new Succession(key, split.LastYear, RegionKey.Of(successor)));

    /// <summary>The same, with the declarations of some records in place of those that were stored for them.</summary>
    public BoundaryChanges With(IReadOnlyDictionary<string, RegionRecord> newer) => newer.Count == 0
        ? this
        : new(
            All.Where(one => !newer.ContainsKey(one.Predecessor)).Concat(newer.SelectMany(one => DeclaredBy(one.Key, one.Value.Details))));

    /// <summary>Earliest first.</summary>
    public IEnumerable<Succession> Into(string successor) => bySuccessor[successor];

    /// <summary>Earliest first.</summary>
    public IEnumerable<Succession> OutOf(string predecessor) => byPredecessor[predecessor];

    /// <summary>The change that a succession is part of: all those of its year that are linked to it through a shared region.</summary>
    public BoundaryChange ChangeOf(Succession first)
    {
        if (!changes.TryGetValue(first, out var change))
        {
            var (linked, met) = (new List<Succession> { first }, new HashSet<Succession> { first });
            for (var i = 0; i < linked.Count; i++)
            {
                var sharing = Into(linked[i].Successor).Concat(OutOf(linked[i].Predecessor));
                linked.AddRange(sharing.Where(one => one.LastYear == first.LastYear && met.Add(one)));
            }

            change = new(first.LastYear, Keys(linked.Select(one => one.Predecessor)), Keys(linked.Select(one => one.Successor)));
            linked.ForEach(one => changes[one] = change);
        }

        return change;

        static List<string> Keys(IEnumerable<string> keys) => [.. keys.Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>Some successors in rounds, so that each comes after those of its own predecessors that are among them.</summary>
    /// <returns>Regions that were declared to succeed each other in a circle come together, in the last round.</returns>
    public IEnumerable<List<string>> OldestFirst(IEnumerable<string> successors)
    {
        for (var waiting = successors.ToHashSet(); waiting.Count > 0;)
        {
            var ready = waiting.Where(key => Into(key).All(one => one.Predecessor == key || !waiting.Contains(one.Predecessor))).ToList();
            List<string> round = [.. (ready is [] ? waiting.ToList() : ready).Order(StringComparer.Ordinal)];
            waiting.ExceptWith(round);
            yield return round;
        }
    }
}
