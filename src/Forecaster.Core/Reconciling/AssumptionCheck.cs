using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Holds;

namespace Forecaster.Core.Reconciling;

/// <summary>Keeps out of a forecast the assumed values that are probably mistyped, or were meant for another area than it covers.</summary>
internal static class AssumptionCheck
{
    // So long after its boundaries changed, an office may still be working from figures for the old ones. A judgement.
    private static readonly TimeSpan OldFiguresLast = TimeSpan.FromDays(5 * 365);

    /// <summary>Gives those that may be used, and warns of the others.</summary>
    public static List<Assumed> Usable(SeriesNode node, IEnumerable<Assumed> assumptions)
    {
        var usable = assumptions.ToList();
        if (node.IsPartial && usable is not [])
        {
            node.Warn(new Warning.AssumptionLacksPart([.. usable]));
            return [];
        }

        foreach (var held in usable.GroupBy(one => Doubt(node, one)).Where(group => group.Key is not null).ToList())
        {
            node.Warn(new Warning.HeldAssumptions([.. held], held.Key!.Value));
            usable.RemoveAll(held.Contains);
        }

        return usable;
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

        // Cases may leap, as in an outbreak. And nobody writes zero by misplacing a digit.
        var isSlip = !node.IsCases && assumed.Value > 0
            && JumpThresholds.IsLarge(
                new(assumed.Indicator, assumed.Year, assumed.Value), new(assumed.Indicator, assumed.Year, forecast.Value));
        return isSlip && context.IsHolding && assumed.ConfirmedAt is null ? AssumptionDoubt.FarFromForecast : null;

        // It was made before the change. Or it was made soon after, and lies where the old area's figure would.
        bool IsForOldArea(DateTime? changedAt, bool looksOld) => changedAt > (assumed.ConfirmedAt ?? assumed.At)
            || (looksOld && assumed.ConfirmedAt is null && assumed.At - changedAt < OldFiguresLast);
    }
}
