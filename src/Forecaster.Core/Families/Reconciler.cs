using Forecaster.Core.Counts;

namespace Forecaster.Core.Families;

/// <summary>Makes children's forecasts add up to their parents', at any depth. Any order of the regions gives the same numbers.</summary>
internal static class Reconciler
{
    /// <param name="members">Whole families, in any order.</param>
    /// <returns>The members by key, with the forecasts to publish. Each is made as it is asked for.</returns>
    public static IEnumerable<FamilyMember> Reconcile(IEnumerable<FamilyMember> members)
    {
        var nodes = members.OrderBy(member => member.Region.Key, StringComparer.Ordinal).Select(member => new Node(member)).ToList();
        var parentsFirst = ParentsFirst(nodes);
        for (var i = parentsFirst.Count - 1; i >= 0; i--)
        {
            parentsFirst[i].TieToChildren();
        }

        foreach (var one in parentsFirst.SelectMany(node => node.Forecasts))
        {
            one.Share();
        }

        return nodes.Select(node => node.ToMember());
    }

    // A list and not recursion, since a family may be deeper than the stack.
    private static List<Node> ParentsFirst(List<Node> nodes)
    {
        var byKey = nodes.ToDictionary(node => node.Member.Region.Key);
        var ordered = new List<Node>(nodes.Count);
        foreach (var node in nodes)
        {
            var parent = node.Member.Region.Parent is { } spelling ? byKey.GetValueOrDefault(RegionKey.Of(spelling)) : null;
            (parent?.Children ?? ordered).Add(node);
        }

        for (var i = 0; i < ordered.Count; i++)
        {
            ordered.AddRange(ordered[i].Children);
        }

        return ordered;
    }

    private sealed class Node(FamilyMember member)
    {
        public FamilyMember Member { get; } = member;

        public List<Node> Children { get; } = [];

        public List<TiedForecast> Forecasts { get; } = [.. member.Own.Forecasts.Select(forecast => new TiedForecast(forecast))];

        public void TieToChildren()
        {
            foreach (var children in Children.SelectMany(child => child.Forecasts).GroupBy(one => one.Own.Forecast.Indicator))
            {
                var place = Forecasts.FindIndex(one => one.Own.Forecast.Indicator == children.Key);
                if (place >= 0)
                {
                    Forecasts[place] = CountedParent.Of(Forecasts[place].Own, [.. children]);
                }
                else if (!Member.Own.Failures.Any(failure => failure.Indicator == children.Key))
                {
                    Forecasts.Add(SummedParent.Of(Member.Region, children.Key, [.. children], Children.Count));
                }
            }
        }

        public FamilyMember ToMember()
        {
            var forecasts = Forecasts.Select(one =>
                one is { WithParent: null, WithChildren: null } ? one.Own : one.ToForecast());
            return Member with
            {
                Own = Member.Own with { Forecasts = [.. forecasts.OrderBy(one => one.Forecast.Indicator, StringComparer.Ordinal)] },
            };
        }
    }
}
