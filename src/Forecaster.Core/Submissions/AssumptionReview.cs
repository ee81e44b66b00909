using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Sets a submission's assumptions against the others in their families, and takes back those that cannot all hold.</summary>
internal sealed class AssumptionReview
{
    private const int MostNotes = 10;
    private const string NoRoom = "is settled by their net-migration, which leaves no room for its own";

    private readonly List<Sent> sent;

    /// <summary>Make it before the entries are recorded.</summary>
    public AssumptionReview(IEnumerable<RegionEntries> regions, Func<RegionEntries, RegionRecord> recordFor) => sent =
    [
        .. from entries in regions
           from one in entries.Assumptions ?? []
           where !one.Assumed.IsWithdrawn
           let region = recordFor(entries)
           select new Sent(one.Index, one.Assumed, region, region.Details.Assumptions.FirstOrDefault(one.Assumed.IsOfSameThing)),
    ];

    public List<Rejection> Rejected { get; } = [];

    public List<string> Notes { get; } = [];

    /// <param name="known">Every region that has assumptions, with all their ancestors, and the children of each.</param>
    public void Judge(IEnumerable<RegionRecord> known)
    {
        if (sent is [])
        {
            return;
        }

        var children = known.Where(region => region.Details is { EndedIn: null, IsRemoved: false })
            .ToLookup(region => region.ParentKey);
        Reject(sent.FindAll(IsOverdetermined), "population and net-migration cannot both be assumed, as either settles the other");
        var parentsFirst = Within(children[null], children);

        // Assumed migrants settle a region's people in every year.
        var settling = sent.Exists(one => one.Assumed.Indicator == Assumed.NetMigration) ? parentsFirst : [];
        var cells = sent.Select(one => one.Assumed).Concat(settling.SelectMany(region => InForce(region, Indicators.Population)));
        foreach (var (indicator, year) in cells.Select(one => (one.Indicator, one.Year)).Distinct().ToList())
        {
            foreach (var (parent, fault) in Assumed.IsRate(indicator) ? [] : Clashes(parentsFirst, children, indicator, year))
            {
                var family = Within([parent], children).ToHashSet();
                Reject(
                    sent.FindAll(one => family.Contains(one.Region) && ((one.Assumed.Indicator, one.Assumed.Year) == (indicator, year)
                        || (fault == NoRoom && one.Assumed.Indicator == Assumed.NetMigration))),
                    $"the {indicator} assumed for {year} in the regions within {UserText.Quote(parent.Region)} {fault}");
            }
        }

        Notes.AddRange(sent.Select(one => Idleness(one, children.Contains(one.Region.Key))).OfType<string>().Distinct().Take(MostNotes));
    }

    private static int LastCounted(RegionRecord region, string indicator)
    {
        var counted = Assumed.IsRate(indicator) ? Indicators.Population : indicator;
        return region.Counts.YearsOf(counted)?.Last ?? region.Find(counted)?.Counted?.Last ?? 0;
    }

    private static IEnumerable<Assumed> InForce(RegionRecord region, string indicator) =>
        region.Details.AssumedAfter(LastCounted(region, indicator)).Where(one => one.Indicator == indicator);

    private static bool IsOverdetermined(Sent one) => one.Assumed.Indicator is Indicators.Population or Assumed.NetMigration
        && InForce(one.Region, Indicators.Population).Any() && InForce(one.Region, Assumed.NetMigration).Any();

    private static List<RegionRecord> Within(IEnumerable<RegionRecord> heads, ILookup<string?, RegionRecord> children)
    {
        var family = heads.ToList();
        for (var i = 0; i < family.Count; i++)
        {
            family.AddRange(children[family[i].Key]);
        }

        return family;
    }

    /// <summary>The regions whose assumption leaves no room for those within them. The words give no other region's figure.</summary>
    private static List<(RegionRecord Parent, string Fault)> Clashes(
        List<RegionRecord> parentsFirst, ILookup<string?, RegionRecord> children, string indicator, int year)
    {
        var fixedParts = new Dictionary<string, (double Least, bool IsAll, bool IsKnown)>();
        var clashes = new List<(RegionRecord, string)>();
        foreach (var region in Enumerable.Reverse(parentsFirst))
        {
            // A region with counts of its own may be more than its children.
            var parts = children[region.Key].Select(child => fixedParts[child.Key]).ToList();
            var (least, isKnown) = (parts.Sum(part => part.Least), parts.TrueForAll(part => part.IsKnown));
            var isAll = parts is [_, ..] && parts.TrueForAll(part => part.IsAll) && region.Find(indicator) is null;
            var own = InForce(region, indicator).FirstOrDefault(one => one.Year == year)?.Value;
            fixedParts[region.Key] = own is { } value ? (value, true, true)
                : indicator == Indicators.Population && region.IsUnderCohort && InForce(region, Assumed.NetMigration).Any()
                    ? (least, true, false)
                : (least, isAll, isKnown);
            if (least > own || (isAll && least < own))
            {
                clashes.Add((region, least > own ? "adds up to more than its own"
                    : isKnown ? "covers all of it, and adds up to less than its own"
                    : NoRoom));
            }
        }

        return clashes;
    }

    private static string? Idleness(Sent one, bool hasChildren)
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

    private void Reject(List<Sent> clashing, string reason)
    {
        foreach (var one in clashing)
        {
            var others = one.Region.Details.Assumptions.Where(other => !one.Assumed.IsOfSameThing(other));
            one.Region.Details = one.Region.Details.Assuming(one.Before is null ? others : others.Append(one.Before));
            Rejected.Add(AssumptionRules.Rejection(one.Index, reason));
        }

        sent.RemoveAll(clashing.ToHashSet().Contains);
    }

    /// <param name="Before">What the region had for the same indicator and year.</param>
    private sealed record Sent(int Index, Assumed Assumed, RegionRecord Region, Assumed? Before);
}
