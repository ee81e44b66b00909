using Forecaster.Core.Counts;
using Forecaster.Core.Holds;

namespace Forecaster.Core.Inputs;

/// <summary>What a parent's children counted of one indicator in one year, as it was sent.</summary>
internal sealed class SiblingCounts
{
    private readonly HashSet<string> ended;

    public SiblingCounts(IEnumerable<ChildCount> counts)
    {
        ended = [.. counts.Where(one => one.HasEnded).Select(one => one.Key)];
        Confirmed = counts.Where(one => one.IsConfirmed).Select(one => one.Key).ToHashSet();
        foreach (var child in counts.GroupBy(one => one.Key, one => one.Count))
        {
            Years.Totals(child, child.First().Indicator).ForEach(total => Totals.Add(child.Key, total));
        }

        Sum = Totals.Values.Sum(total => total.Value);
    }

    /// <summary>By key, in order, so that their sums have the same bits however they were loaded.</summary>
    public SortedDictionary<string, Count> Totals { get; } = new(StringComparer.Ordinal);

    public double Sum { get; }

    /// <summary>The keys of those whose counts somebody has vouched for.</summary>
    public IReadOnlySet<string> Confirmed { get; }

    /// <summary>The changes of those that also counted a later year, in the order of their keys.</summary>
    public IEnumerable<SiblingChange> ChangesTo(SiblingCounts later, SiblingCounts earlier) =>
        from one in Totals
        where later.Totals.ContainsKey(one.Key)
        let wasSteady = earlier.Totals.TryGetValue(one.Key, out var was) && was.Value == one.Value.Value
        select new SiblingChange(one.Key, one.Value, later.Totals[one.Key], wasSteady);

    /// <summary>What the other children gained by a later year, by starting, ending or jumping.</summary>
    /// <param name="least">Smaller changes are left out, since a large family always has some that would fit by chance.</param>
    public double Transfers(SiblingCounts later, string key, double least) => Totals.Keys.Union(later.Totals.Keys)
        .Where(child => child != key && (later.Totals.ContainsKey(child) || ended.Contains(child)))
        .Select(child => (Was: Totals.GetValueOrDefault(child), Now: later.Totals.GetValueOrDefault(child)))
        .Where(one => one.Was == default || one.Now == default || JumpThresholds.IsModerate(one.Was, one.Now))
        .Select(one => one.Now.Value - one.Was.Value)
        .Where(change => Math.Abs(change) >= Math.Abs(least))
        .Sum();
}
