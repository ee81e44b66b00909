using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Sets a submission's assumptions against the others in their families, and takes back those that cannot all hold.</summary>
internal sealed class AssumptionConsistency
{
    private const int MostNotes = 10;

    private readonly List<Sent> ofAllScenarios;
    private readonly HashSet<int> rejected = [];

    // The scenario that is being checked, and what was sent for it.
    private string? scenario;
    private List<Sent> sent = [];

    /// <summary>Make it before the entries are recorded.</summary>
    public AssumptionConsistency(IEnumerable<RegionEntries> regions, Func<RegionEntries, RegionRecord> recordFor) => ofAllScenarios =
    [
        .. from entries in regions
           where entries.Assumptions is not null
           let region = recordFor(entries)
           let before = region.Details.Assumptions.ToDictionary(one => one.Subject)
           from one in entries.Assumptions!
           where !one.Assumed.IsWithdrawn
           select new Sent(one.Index, one.Assumed, region, before.GetValueOrDefault(one.Assumed.Subject)),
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
        // The main forecast comes first, since each scenario lies over what is left of its assumptions.
        foreach (var own in ofAllScenarios.GroupBy(one => one.Assumed.Scenario).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            (scenario, sent) = (own.Key, [.. own]);
            CheckScenario(known);
        }
    }

    private void CheckScenario(IEnumerable<RegionRecord> known)
    {
        var overdetermined = sent.Select(one => one.Region).Distinct().Where(IsOverdetermined).ToHashSet();
        Reject(
            sent.Where(one =>
                overdetermined.Contains(one.Region) && one.Assumed.Indicator is Indicators.Population or Assumed.NetMigration),
            "population and net-migration cannot both be assumed, as either settles the other");
        RejectFaultyTables();
        sent.RemoveAll(one => rejected.Contains(one.Index));
        var bySubject =
            sent.ToLookup(one => (one.Region, one.Assumed.Indicator, one.Assumed.Indicator == Assumed.NetMigration ? 0 : one.Assumed.Year));
        var hierarchy = Hierarchy.Of(known.Where(region => region.Details is { EndedIn: null, IsRemoved: false }));
        var parentsFirst = hierarchy.Within(hierarchy.Roots.Where(root => root.Parent is null));

        // Assumed migrants settle a region's people in every year.
        var settling = sent.Exists(one => one.Assumed.Indicator == Assumed.NetMigration) ? parentsFirst : [];
        var cells = sent.Select(one => one.Assumed).Concat(settling.SelectMany(region => InForce(region, Indicators.Population)));
        foreach (var (indicator, year) in cells.Select(one => (one.Indicator, one.Year)).Distinct().ToList())
        {
            foreach (var (parent, conflict) in Assumed.IsRate(indicator) ? [] : Conflicts(parentsFirst, hierarchy, indicator, year))
            {
                var family = hierarchy.Within([parent]);
                var migrants =
                    conflict == Conflict.SettledByMigrants ? family.SelectMany(one => bySubject[(one, Assumed.NetMigration, 0)]) : [];
                Reject(
                    family.SelectMany(one => bySubject[(one, indicator, year)]).Concat(migrants),
                    $"the {indicator} assumed for {year} in the regions within {UserText.Quote(parent.Region)} {Words(conflict)}");
            }
        }

        var unused = sent.Where(one => !rejected.Contains(one.Index))
            .DistinctBy(one => (one.Region, one.Assumed.Indicator, one.Assumed.Year, one.Assumed.IsGroup))
            .Select(one => WhyUnused(one, hierarchy.ChildrenOf(one.Region)));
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

    private IEnumerable<Assumed> InForce(RegionRecord region, string indicator) =>
        region.Details.AssumedAfter(LastCounted(region, indicator), scenario).Where(one => one.Indicator == indicator);

    private bool IsOverdetermined(RegionRecord region) =>
        InForce(region, Indicators.Population).Any() && InForce(region, Assumed.NetMigration).Any();

    /// <summary>
    /// The region's assumed value for a year, as it is given or as the sum of a table. What a factor comes to is not known yet.
    /// </summary>
    private double? ValueIn(RegionRecord region, string indicator, int year)
    {
        var assumed = InForce(region, indicator).Where(one => one.Year == year).ToList();
        return AssumedTable.Among(assumed).FirstOrDefault()?.Total ?? assumed.Find(one => !one.IsGroup && !one.IsFactor)?.Value;
    }

    private static string? Fault(AssumedTable table, Assumed? total) => table.Fault ?? total switch
    {
        null => null,
        { IsFactor: true } => table.Total is null ? null : "they cover everybody, so a factor on the total cannot hold beside them",
        _ when table.Groups.Where(group => !group.Assumed.IsFactor).Sum(group => group.Assumed.Value) is var sum
            && (table.Total is not null || sum > total.Value) && !AssumedTable.Agrees(sum, table.Groups.Count, total.Value) =>
            $"they add up to {(sum > total.Value ? "more" : "less")} than the total that is assumed",
        _ => null,
    };

    /// <summary>The regions whose own assumption differs from what the assumptions within them allow.</summary>
    private List<(RegionRecord Parent, Conflict Conflict)> Conflicts(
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
            if ((long?)ValueIn(region, indicator, year) is not { } own)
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

    private static string? WhyUnused(Sent one, IReadOnlyList<RegionRecord> children)
    {
        var (region, (indicator, year, _)) = (one.Region, one.Assumed);

        // A child with no series of its own is a sum, which may have ages from further down.
        var hasAges = region.IsUnderCohort
            || (children is not [] && children.All(child => child.IsUnderCohort || child.Find(Indicators.Population) is null));
        var cause = year <= LastCounted(region, indicator) ? "that year is counted, or a later one"
            : one.Assumed.IsIntervention ? WhyNoIntervention(region, indicator, year, children)
            : Interventions.IsRate(indicator) && region.Find(indicator) is null && children is [] ? "an intervention needs a scenario"
            : Assumed.IsRate(indicator) ? hasAges ? null : "its population is not under the model cohort"
            : one.Assumed.IsGroup && !hasAges ? "its population is not under the model cohort, so only a sum of all the groups can be met"
            : children is not []
                || region.Series.Any(series => series.Indicator == indicator || series.Choice.Kind.Forecasts.Contains(indicator))
                ? null
                : region.IsUnderCohort ? $"it has no such counts, and its rates are {Assumed.TotalFertility}, {Assumed.LifeExpectancy} "
                    + $"and {Assumed.NetMigration}"
                : "it has no such counts, and no children";
        return cause is null ? null : $"the {indicator} assumed for {UserText.Quote(region.Region)} in {year} is not used: {cause}";
    }

    private static string? WhyNoIntervention(RegionRecord region, string rate, int year, IReadOnlyList<RegionRecord> children)
    {
        var series = children.Prepend(region).SelectMany(one => one.Series)
            .Where(one => one.Model is IInterventionModel model && model.Rates.Contains(rate)).ToList();
        var name = rate is Interventions.Recovery or Interventions.Infection ? "tuberculosis" : "filariasis";

        // A child with no series of its own is a sum, which may have such models further down.
        return series is [] && !children.Any(child => child.Series is [])
            ? $"it has no series under the model {name}"
            : series is not [] && series.TrueForAll(one => one.Counted?.Last >= year) ? "that year is counted, or a later one"
            : null;
    }

    private void RejectFaultyTables()
    {
        foreach (var own in sent.Where(one => one.Assumed.Indicator == Indicators.Population).GroupBy(one => one.Region).ToList())
        {
            var (assumed, byYear) = (InForce(own.Key, Indicators.Population).ToList(), own.ToLookup(one => one.Assumed.Year));
            foreach (var table in AssumedTable.All(assumed))
            {
                if (Fault(table, assumed.Find(one => one.Year == table.Year && !one.IsGroup)) is { } fault)
                {
                    var region = UserText.Quote(own.Key.Region);
                    Reject(byYear[table.Year], $"the groups assumed for {region} in {table.Year} cannot hold: {fault}");
                }
            }
        }
    }

    private void Reject(IEnumerable<Sent> candidates, string reason)
    {
        var conflicting = candidates.Where(one => rejected.Add(one.Index)).ToList();
        foreach (var own in conflicting.GroupBy(one => one.Region))
        {
            var others = own.Key.Details.Assumptions.ExceptBy(own.Select(one => one.Assumed.Subject), one => one.Subject);
            own.Key.Details = own.Key.Details.Assuming(others.Concat(own.Select(one => one.Before).OfType<Assumed>()));
        }

        Rejected.AddRange(conflicting.Select(one => AssumptionRules.Rejection(one.Index, reason)));
    }

    /// <param name="Before">What the region had for the same subject.</param>
    private sealed record Sent(int Index, Assumed Assumed, RegionRecord Region, Assumed? Before);
}
