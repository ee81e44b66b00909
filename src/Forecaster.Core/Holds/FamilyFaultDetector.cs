using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using MathNet.Numerics.Statistics;

namespace Forecaster.Core.Holds;

/// <summary>Looks at siblings' counts for a year as a whole. No model is involved. The thresholds are judgements.</summary>
internal static class FamilyFaultDetector
{
    // Fewer siblings than this may move together by chance. Only exact repeats are told from three.
    private const int FewestSiblings = 4;

    // Smaller counts say too little of a ratio.
    private const double FewestPeople = 100, FewestCases = 20;

    // The share of the siblings that must agree.
    private const double NearlyAll = 0.8, Most = 2.0 / 3;

    // Repeated counts must be less likely than one in 2 to this power, were they Poisson counts at a steady rate.
    private const double BitsAgainstChance = 15;

    // No census moves all districts by this factor in a year. Cases must fall to this share, since a rise may be an epidemic.
    private const double PeopleFactor = 1.4, CasesShare = 0.62;

    // How far a sibling's log ratio may lie from the common one, and a count of people from the one that it seems to follow.
    private const double PeopleSpread = 0.15, CasesSpread = 0.3, YearlyGrowth = 0.04;

    /// <summary>A quick test of one region's change. A family's year has no fault unless some of its regions pass this.</summary>
    public static bool MayBeFaulty(in Count before, in Count after) => after.Value == before.Value
        ? after.Value > 0
        : before.Value >= Fewest(before) && JumpThresholds.IsModerate(before, after);

    /// <param name="siblings">In the order of their keys, and all of the same two years.</param>
    public static FaultyCounts? Detect(IEnumerable<SiblingChange> siblings)
    {
        var compared = siblings.Where(one => one.After.Status != MeasurementStatus.Break).ToList();
        if (!compared.Exists(one => MayBeFaulty(one.Before, one.After)))
        {
            return null;
        }

        var sizeable = compared.FindAll(one => one.Before.Value >= Fewest(one.Before));
        return Repeated(compared) ?? (sizeable.Count < FewestSiblings ? null : Scaled(sizeable) ?? Shifted(sizeable));
    }

    private static bool IsPeople(in Count count) => count.Indicator == Indicators.Population;

    private static double Fewest(in Count count) => IsPeople(count) ? FewestPeople : FewestCases;

    private static FaultyCounts Of(FamilyFaultKind kind, List<SiblingChange> members, double ratio = 1) => new(
        new(kind, members[0].After.Indicator, members[0].After.Year, members[0].Before.Year, ratio), members.Select(one => one.Key)
            .ToHashSet());

    // A Poisson count of about n is repeated with a chance of 1 / √(2πn). One that has not been changing is no evidence.
    private static FaultyCounts? Repeated(List<SiblingChange> siblings)
    {
        var telling = siblings.FindAll(one => one.Before.Value + one.After.Value > 0);
        var same = telling.FindAll(one => one.Before.Value == one.After.Value);
        var halted = same.FindAll(one => !one.WasSteady);
        var bits = halted.Sum(one => Math.Max(Math.Log2(2 * Math.PI * one.After.Value) / 2, 0));
        return same.Count >= NearlyAll * telling.Count && halted.Count >= FewestSiblings - 1 && bits >= BitsAgainstChance
            ? Of(FamilyFaultKind.Repeated, same)
            : null;
    }

    private static FaultyCounts? Scaled(List<SiblingChange> siblings)
    {
        var (common, before, after) = (siblings.Select(one => one.LogRatio).Median(), siblings[0].Before, siblings[0].After);
        var allowed = JumpThresholds.GrowthBetween(before, after);
        var isLarge = IsPeople(after) ? Math.Abs(common) > Math.Log(PeopleFactor * allowed) : common < Math.Log(CasesShare / allowed);
        if (!isLarge)
        {
            return null;
        }

        // Counts that are rounded after a change of units keep little of their ratio, so any very large jump the same way agrees.
        var members = siblings.FindAll(one => Math.Abs(one.LogRatio - common) < (IsPeople(after) ? PeopleSpread : CasesSpread)
            || (IsPeople(after) && Math.Min(one.LogRatio * Math.Sign(common), Math.Abs(common)) > Math.Log(50)));
        var ratio = members.Sum(one => one.After.Value) / members.Sum(one => one.Before.Value);
        return members.Count >= Math.Max(FewestSiblings, Most * siblings.Count)
            ? Of(FamilyFaultKind.Scaled, members,
                double.Parse(ratio.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            : null;
    }

    private static FaultyCounts? Shifted(List<SiblingChange> siblings)
    {
        var jumped = siblings.FindAll(one => JumpThresholds.IsModerate(one.Before, one.After));
        if (jumped.Count < Math.Max(FewestSiblings, siblings.Count / 4.0))
        {
            return null;
        }

        if (FollowsNeighbours(siblings, step: -1) || FollowsNeighbours(siblings, step: 1))
        {
            return Of(FamilyFaultKind.Shifted, siblings);
        }

        // The file's rows may be in any order, so people are set against the nearest of all the earlier counts.
        // Among many regions one is always near, so the counts must also have risen as often as they fell.
        var (earlier, rises) =
            (siblings.Select(one => Math.Log(1 + one.Before.Value)).Order().ToList(), jumped.Count(one => one.LogRatio > 0));
        var tolerance = YearlyGrowth * Math.Sqrt(siblings[0].After.Year - siblings[0].Before.Year);
        if (!IsPeople(siblings[0].After) || jumped.Count(one => Nearest(one) < tolerance) < NearlyAll * jumped.Count
            || Math.Min(rises, jumped.Count - rises) < jumped.Count / 4.0)
        {
            return null;
        }

        var members = siblings.FindAll(one => Math.Abs(one.LogRatio) > tolerance);
        return Of(FamilyFaultKind.Shifted, members.Count >= NearlyAll * siblings.Count ? siblings : members);

        double Nearest(SiblingChange one)
        {
            var value = Math.Log(1 + one.After.Value);
            var found = earlier.BinarySearch(value);
            var place = found < 0 ? ~found : found;
            return earlier[Math.Max(place - 1, 0)..Math.Min(place + 1, earlier.Count)].Min(other => Math.Abs(other - value));
        }
    }

    /// <summary>Whether nearly all the counts are far nearer to the earlier count of the next region, by code, than to their own.</summary>
    private static bool FollowsNeighbours(List<SiblingChange> siblings, int step)
    {
        var fromNeighbours = siblings.Index().Where(one => one.Index + step >= 0 && one.Index + step < siblings.Count)
            .Select(one => Math.Abs((one.Item with { Before = siblings[one.Index + step].Before }).LogRatio));
        return fromNeighbours.Quantile(NearlyAll) < siblings.Select(one => Math.Abs(one.LogRatio)).Median() / 2;
    }
}
