using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>Makes children's forecasts add up to their parents', at any depth. Any order of the regions gives the same numbers.</summary>
internal static class Reconciler
{
    /// <param name="members">Whole families, in any order.</param>
    /// <returns>The members by key, each before its packed children, with the forecasts to publish. Each is made when asked for.</returns>
    public static IEnumerable<FamilyMember> Reconcile(IReadOnlyList<FamilyMember> members)
    {
        var nodes = Tie(members);
        return members.All(member => member.Region.Details.Assumptions is [])
            ? nodes.Select(node => node.ToMember(plain: null))
            : nodes.Zip(Tie(members.Select(Conditions.Without)), (node, plain) => node.ToMember(plain));
    }

    /// <summary>The forecasts to publish for a region with neither parent nor children. Only its assumptions can move them.</summary>
    public static RegionForecasts Alone(RegionRecord region, RegionForecasts own) =>
        region.Details.Assumptions is [] ? own : Reconcile([new FamilyMember(region, own)]).Single().Own;

    private static IEnumerable<Node> Tie(IEnumerable<FamilyMember> members)
    {
        var nodes = members.OrderBy(member => member.Region.Key, StringComparer.Ordinal).Select(member => new Node(member)).ToList();
        var parentsFirst = ParentsFirst(nodes);
        foreach (var node in Enumerable.Reverse(parentsFirst))
        {
            node.StepUp();
        }

        parentsFirst.ForEach(node => node.Forecasts.ForEach(one => one.Share()));
        Enumerable.Reverse(parentsFirst).SelectMany(node => node.Forecasts).ToList().ForEach(one => one.SumAges());
        return nodes.SelectMany(node => node.PackedChildren().Prepend(node));
    }

    // A list and not recursion, since a family may be deeper than the stack.
    private static List<Node> ParentsFirst(List<Node> nodes)
    {
        var byKey = nodes.ToDictionary(node => node.Member.Region.Key);
        var ordered = new List<Node>(nodes.Count);
        foreach (var node in nodes)
        {
            var parent = node.Member.Region.ParentKey is { } key ? byKey.GetValueOrDefault(key) : null;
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

        public List<TiedForecast> Forecasts { get; private set; } = [.. member.Own.Forecasts.Select(own => new TiedForecast(own))];

        private RegionDetails Details => Member.Region.Details;

        public void StepUp()
        {
            if (Member.Children is not null)
            {
                Forecasts = Unpacked().Forecasts;
                Forecasts.ForEach(one => one.ReleaseChildren());
                return;
            }

            TieToChildren();
            Forecasts.ForEach(one => one.Assume());
        }

        /// <summary>They take their step up once more, which gives the same numbers, and only now their step down.</summary>
        public List<Node> PackedChildren()
        {
            if (Member.Children is null)
            {
                return [];
            }

            var twin = Unpacked();
            Forecasts.Zip(twin.Forecasts).ToList().ForEach(pair => pair.First.ShareAmongChildrenOf(pair.Second));
            return twin.Children;
        }

        /// <param name="plain">The same region with no assumptions in its family. Null where there are none anyway.</param>
        public FamilyMember ToMember(Node? plain)
        {
            var forecasts = Forecasts.Select((one, i) =>
                plain is null ? one.ToForecast() : Conditions.Stated(one.ToForecast(), plain.Forecasts[i].ToForecast(), one.AssumedAbove));
            return Member with
            {
                Own = Member.Own with
                {
                    Forecasts = Denominators.Reconciled([.. forecasts.OrderBy(one => one.Forecast.Indicator, StringComparer.Ordinal)]),
                },
            };
        }

        /// <summary>A copy that has its packed children as nodes, and has taken its step up.</summary>
        private Node Unpacked()
        {
            var twin = new Node(Member with { Children = null });
            twin.Children.AddRange(Member.Children!.Unpack().Select(child => new Node(child)));
            twin.StepUp();
            return twin;
        }

        private void TieToChildren()
        {
            var present = Details.EndedIn is null ? Children.FindAll(child => child.Details.EndedIn is null) : [];
            foreach (var group in present.SelectMany(child => child.Forecasts).GroupBy(one => one.Own.Forecast.Indicator))
            {
                var (indicator, children) = (group.Key, group.ToList());
                WarnOfStale(indicator, children);
                var place = Forecasts.FindIndex(one => one.Own.Forecast.Indicator == indicator);
                if (place >= 0)
                {
                    Forecasts[place] = CountedParent.Of(Forecasts[place].Own, children);
                }
                else if (!Member.Own.Failures.Any(failure => failure.Indicator == indicator))
                {
                    Forecasts.Add(Sum(indicator, children, present));
                }
            }
        }

        // A family may be ahead of the rest of the store.
        private static void WarnOfStale(string indicator, List<TiedForecast> children)
        {
            var usual = UsualOrigins.Of(children.CountBy(child => child.Own.Origin).Select(one => (indicator, one.Key, (long)one.Value)));
            children.FindAll(child => usual.IsStale(indicator, child.Own.Origin, UsualOrigins.BehindSiblings))
                .ForEach(child => child.Warn(Warning.Stale, UsualOrigins.Message));
        }

        /// <param name="present">The children that have not ended, whether or not they have a forecast.</param>
        private TiedForecast Sum(string indicator, List<TiedForecast> children, List<Node> present)
        {
            var unreplaced = Unreplaced(children);
            var sum = SummedParent.Of(Member.Region, indicator, children, present.Count + unreplaced);
            if (unreplaced > 0)
            {
                sum.Warn(Warning.Boundary, "a part has ended, and a successor has no later count under this parent");
            }

            if (present.Exists(child => child.Member.Own.Failures.Any(failure => failure.Indicator == indicator)))
            {
                sum.Warn(Warning.Partial, "it leaves out parts that could not be forecast");
            }

            if (Children.Where(child => child.Details.EndedIn is not null).SelectMany(child => child.Children)
                .SelectMany(one => one.Forecasts)
                .Any(orphan => orphan.Own.Forecast.Indicator == indicator && orphan.Own.Origin >= sum.Own.Origin))
            {
                sum.Warn(Warning.Partial, "it leaves out regions whose parent has ended: give them another");
            }

            return sum;
        }

        /// <summary>How many children have just ended, and left ground that their successors' counts do not yet cover.</summary>
        private int Unreplaced(List<TiedForecast> children)
        {
            var latest = children.Max(child => child.Own.Origin);
            var justEnded = Children.FindAll(child => child.Details.EndedIn >= latest - 1);
            var origins = justEnded is [] ? [] : children.ToDictionary(child => child.Own.Region.Key, child => child.Own.Origin);
            return justEnded.Count(child =>
                child.Details.Successors.Any(successor => origins.GetValueOrDefault(RegionKey.Of(successor)) <= child.Details.EndedIn));
        }
    }
}
