using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Sets a submission's assumptions against the others in their families, and takes back those that cannot all hold.</summary>
internal sealed class AssumptionConsistency
{
    private const int MostNotes = 10;

    private readonly List<Sent> sent;

    /// <summary>Make it before the entries are recorded.</summary>
    public AssumptionConsistency(IEnumerable<RegionEntries> regions, Func<RegionEntries, RegionRecord> recordFor) => sent =
    [
        .. from entries in regions
           from one in entries.Assumptions ?? []
           where !one.Assumed.IsWithdrawn
           let region = recordFor(entries)
           select new Sent(one.Index, one.Assumed, region, region.Details.Assumptions.FirstOrDefault(one.Assumed.IsOfSameThing)),
    ];

    private enum Conflict
    {
        PartsExceed,
        PartsFallShort,
        SettledByMigrants,
    }

    public List<Rejection> Rejected { get; } = [];

    public List<string> Notes { get; } = [];

    /// <param name="known">Every region that has assumptions, with all their ancestors, and the children of each.</param>
    public void Check(IEnumerable<RegionRecord> known)
    {
        if (sent is [])
        {
            return;
        }

        Reject(sent.FindAll(IsOverdetermined), "population and net-migration cannot both be assumed, as either settles the other");
        var hierarchy = Hierarchy.Of(known.Where(region => region.Details is { EndedIn: null, IsRemoved: false }));
        var parentsFirst = hierarchy.Within(hierarchy.Roots.Where(root => root.Parent is null));

        // Assumed migrants settle a region's people in every year.
        var settling = sent.Exists(one => one.Assumed.Indicator == Assumed.NetMigration) ? parentsFirst : [];
        var cells = sent.Select(one => one.Assumed).Concat(settling.SelectMany(region => InForce(region, Indicators.Population)));
        foreach (var (indicator, year) in cells.Select(one => (one.Indicator, one.Year)).Distinct().ToList())
        {
            foreach (var (parent, conflict) in Assumed.IsRate(indicator) ? [] : Conflicts(parentsFirst, hierarchy, indicator, year))
            {
                var family = hierarchy.Within([parent]).ToHashSet();
                Reject(
                    sent.FindAll(one => family.Contains(one.Region) && ((one.Assumed.Indicator, one.Assumed.Year) == (indicator, year)
                        || (conflict == Conflict.SettledByMigrants && one.Assumed.Indicator == Assumed.NetMigration))),
                    $"the {indicator} assumed for {year} in the regions within {UserText.Quote(parent.Region)} {Words(conflict)}");
            }
        }

        var unused = sent.Select(one => WhyUnused(one, hasChildren: hierarchy.ChildrenOf(one.Region) is not []));
        Notes.AddRange(unused.OfType<string>().Distinct().Take(MostNotes));
    }

    // They give no other region's figure, which the sender may have no right to.
    private static string Words(Conflict conflict) => conflict switch
    {
        Conflict.PartsExceed => "adds up to more than its own",
        Conflict.PartsFallShort => "covers all of it, and adds up to less than its own",
        _ => "is settled by their net-migration, which leaves no room for its own",
    };

    private static int LastCounted(RegionRecord region, string indicator)
    {
        var counted = Assumed.IsRate(indicator) ? Indicators.Population : indicator;
        return region.Counts.YearsOf(counted)?.Last ?? region.Find(counted)?.Counted?.Last ?? 0;
    }

    private static IEnumerable<Assumed> InForce(RegionRecord region, string indicator) =>
        region.Details.AssumedAfter(LastCounted(region, indicator)).Where(one => one.Indicator == indicator);

    private static bool IsOverdetermined(Sent one) => one.Assumed.Indicator is Indicators.Population or Assumed.NetMigration
        && InForce(one.Region, Indicators.Population).Any() && InForce(one.Region, Assumed.NetMigration).Any();

    /// <summary>The regions whose own assumption differs from what the assumptions within them allow.</summary>
    private static List<(RegionRecord Parent, Conflict Conflict)> Conflicts(
        List<RegionRecord> parentsFirst, Hierarchy<RegionRecord> hierarchy, string indicator, int year)
    {
        // Assumed migrants fix a region's people too, but at a value that is not known until it is forecast.
        var fixedParts = new Dictionary<string, (FixedPart Part, bool IsKnown)>();
        var conflicts = new List<(RegionRecord, Conflict)>();
        foreach (var region in Enumerable.Reverse(parentsFirst))
        {
            var children = hierarchy.ChildrenOf(region).Select(child => fixedParts[child.Key]).ToList();
            var (within, isKnown) = (FixedPart.Sum(children.ConvertAll(child => child.Part)), children.TrueForAll(child => child.IsKnown));

            // A region with counts of its own may be more than its children.
            within = within with { IsWhole = within.IsWhole && region.Find(indicator) is null };
            if ((long?)InForce(region, indicator).FirstOrDefault(one => one.Year == year)?.Value is not { } own)
            {
                var isSettled = indicator == Indicators.Population && region.IsUnderCohort && InForce(region, Assumed.NetMigration).Any();
                fixedParts[region.Key] = isSettled ? (FixedPart.Exactly(within.Value), false) : (within, isKnown);
                continue;
            }

            fixedParts[region.Key] = (FixedPart.Exactly(own), true);
            if (within.Constrain(own) != own)
            {
                conflicts.Add((region, within.Value > own ? Conflict.PartsExceed
                    : isKnown ? Conflict.PartsFallShort
                    : Conflict.SettledByMigrants));
            }
        }

        return conflicts;
    }

    private static string? WhyUnused(Sent one, bool hasChildren)
    {
        var (region, (indicator, year, _)) = (one.Region, one.Assumed);
        var cause = year <= LastCounted(region, indicator) ? "that year is counted, or a later one"
            : Assumed.IsRate(indicator) ? region.IsUnderCohort ? null : "its population is not under the model cohort"
            : hasChildren || region.Series.Any(series => series.Indicator == indicator || series.Choice.Kind.Forecasts.Contains(indicator))
                ? null
                : region.IsUnderCohort ? $"it has no such counts, and its rates are {Assumed.TotalFertility}, {Assumed.LifeExpectancy} "
                    + $"and {Assumed.NetMigration}"
                : "it has no such counts, and no children";
        return cause is null ? null : $"the {indicator} assumed for {UserText.Quote(region.Region)} in {year} is not used: {cause}";
    }

    private void Reject(List<Sent> conflicting, string reason)
    {
        foreach (var one in conflicting)
        {
            var others = one.Region.Details.Assumptions.Where(other => !one.Assumed.IsOfSameThing(other));
            one.Region.Details = one.Region.Details.Assuming(one.Before is null ? others : others.Append(one.Before));
            Rejected.Add(AssumptionRules.Rejection(one.Index, reason));
        }

        sent.RemoveAll(conflicting.ToHashSet().Contains);
    }

    /// <param name="Before">What the region had for the same indicator and year.</param>
    private sealed record Sent(int Index, Assumed Assumed, RegionRecord Region, Assumed? Before);
}
