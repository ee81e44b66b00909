using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Holds;

namespace Forecaster.Core.Reconciling;

/// <summary>Keeps out of a forecast the assumed values that are probably mistyped, or were meant for another area than it covers.</summary>
internal static class AssumptionCheck
{
    // So long after its boundaries changed, an office may still be working from figures for the old ones. A judgement.
    private static readonly TimeSpan OldFiguresLast = TimeSpan.FromDays(5 * 365);

    // A group that is a slip's distance from its projection, and is off by this share of all the people, holds its table. A judgement.
    private const double TellingShare = 0.01;

    /// <summary>Gives those of some assumed totals that may be used, and warns of the others.</summary>
    public static List<Assumed> Usable(SeriesNode node, IEnumerable<Assumed> totals) => Usable(
        node, [.. totals], one => [one], one => Doubt(node, one with { Value = one.ValueGiven(node.Conditional(one.Year).Value) }));

    /// <summary>The same of tables by sex and age. A year's table is used or held as a whole.</summary>
    /// <param name="projected">Gives the people in a group without the table. It is needed unless every table covers everybody.</param>
    public static List<AssumedTable> Usable(SeriesNode node, List<AssumedTable> tables, Func<AssumedGroup, double>? projected = null) =>
        Usable(node, tables, table => table.Assumptions, table => Doubt(node, table, projected));

    /// <summary>The same of rates, which are never held.</summary>
    public static List<Assumed> UsableRates(SeriesNode node, IEnumerable<Assumed> rates) =>
        Usable(node, [.. rates], one => [one], _ => null);

    private static List<T> Usable<T>(
        SeriesNode node, List<T> all, Func<T, IEnumerable<Assumed>> assumptions, Func<T, AssumptionDoubt?> doubt)
    {
        if (node.IsPartial && all is not [])
        {
            node.Warn(new Warning.AssumptionLacksPart([.. all.SelectMany(assumptions)]));
            return [];
        }

        var byDoubt = all.ToLookup(doubt);
        foreach (var held in byDoubt.Where(group => group.Key is not null))
        {
            node.Warn(new Warning.HeldAssumptions([.. held.SelectMany(assumptions)], held.Key!.Value));
        }

        return [.. byDoubt[null]];
    }

    private static AssumptionDoubt? Doubt(SeriesNode node, AssumedTable table, Func<AssumedGroup, double>? projected)
    {
        var people = node.Conditional(table.Year).Value;
        var groups = projected is null ? [] : table.Groups.Select(group => (Group: group, Projected: projected(group))).ToList();
        var total = new Assumed(Indicators.Population, table.Year, table.Total ?? people + groups.Sum(one => Gap(one.Group, one.Projected)))
        {
            At = table.Assumptions.Min(one => one.At),
            ConfirmedAt = table.Assumptions.All(one => one.ConfirmedAt is not null) ? table.Assumptions.Min(one => one.ConfirmedAt) : null,
        };
        var hasSlip = groups.Exists(one => Math.Abs(Gap(one.Group, one.Projected)) > TellingShare * people
            && IsSlip(node, one.Group.Assumed with { Value = one.Projected + Gap(one.Group, one.Projected) }, one.Projected));
        return Doubt(node, total) ?? (hasSlip ? AssumptionDoubt.FarFromForecast : null);

        static double Gap(AssumedGroup group, double projected) => group.Assumed.ValueGiven(projected) - projected;
    }

    private static AssumptionDoubt? Doubt(SeriesNode node, Assumed assumed)
    {
        var (context, forecast) = (node.Own.Region.AssumptionContext, node.Conditional(assumed.Year));
        var (_, _, lower95, upper95) = forecast.Distribution.Bounds(forecast.Forecast.Whole);
        if (node.HasParts
            && (IsForOldArea(context.LostPartAt, assumed.Value > upper95) || IsForOldArea(context.GainedPartAt, assumed.Value < lower95)))
        {
            return AssumptionDoubt.AreaChanged;
        }

        return IsSlip(node, assumed, forecast.Value) ? AssumptionDoubt.FarFromForecast : null;

        // It was made before the change. Or it was made soon after, and lies where the old area's figure would. A factor suits any area.
        bool IsForOldArea(DateTime? changedAt, bool looksOld) => !assumed.IsFactor && (changedAt > (assumed.ConfirmedAt ?? assumed.At)
            || (looksOld && assumed.ConfirmedAt is null && assumed.At - changedAt < OldFiguresLast));
    }

    // Cases may leap, as in an outbreak. And nobody writes zero by misplacing a digit.
    private static bool IsSlip(SeriesNode node, Assumed assumed, double forecast) =>
        !node.IsCases && assumed is { Value: > 0, ConfirmedAt: null } && node.Own.Region.AssumptionContext.IsHolding
        && JumpThresholds.IsLarge(new(assumed.Indicator, assumed.Year, assumed.Value), new(assumed.Indicator, assumed.Year, forecast));
}
