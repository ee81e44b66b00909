using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes a forecast meet its own region's assumptions, once it has had the bottom-up pass.</summary>
internal static class AssumedValues
{
    public static void Impose(SeriesNode node)
    {
        if (node.Own.Region.Details.Assumptions is [])
        {
            return;
        }

        node.Assumptions = ConditionalForecasts.AssumptionsOf(node.Own);
        if (node.Assumptions.Where(one => !Assumed.IsRate(one.Indicator)).ToList() is [_, ..] values)
        {
            PassThrough(node, values);
        }
        else if (node.Assumptions.Any(one => one.Indicator == Assumed.NetMigration))
        {
            // Whatever reconciliation adds counts as migrants, so where those are assumed it may add nothing.
            foreach (var own in node.Own.Forecast.Points)
            {
                TryFix(node, own.Year, own.Value);
            }
        }
        else
        {
            return;
        }

        // In every year it gives way to its parent last, or it would follow its siblings and then dip to its assumption.
        node.IsConditioned = true;
        for (var year = node.FirstYear; year <= node.LastYear; year++)
        {
            node[year].Deviation = SeriesNode.LeastDeviation;
        }
    }

    private static void PassThrough(SeriesNode node, List<Assumed> values)
    {
        var growth = node.Own.Forecast.Points is [.., var before, var last] ? Math.Log((1.0 + last.Value) / (1.0 + before.Value)) : 0;
        var conditioning = new GaussianConditioning(values, node.Own.Origin, node.Values, growth);
        foreach (var year in node.Own.Forecast.Points.Select(point => point.Year))
        {
            if (values.Find(one => one.Year == year) is { } assumed)
            {
                node[year].WidthLeft = TryFix(node, year, (long)assumed.Value) ? 0 : node[year].WidthLeft;
            }
            else
            {
                var (value, widthLeft) = conditioning.At(year - node.FirstYear);
                (node[year].Value, node[year].WidthLeft) = (node[year].Fixed.Constrain(value), node[year].WidthLeft * widthLeft);
            }
        }
    }

    /// <returns>
    /// False where the assumptions of the regions within leave no room for the value. It is then fixed as near as they allow.
    /// </returns>
    private static bool TryFix(SeriesNode node, int year, long value)
    {
        var nearest = node[year].Fixed.Constrain(value);
        (node[year].Value, node[year].Fixed) = (nearest, FixedPart.Exactly(nearest));
        if (nearest != value)
        {
            node.Warn(new Warning.AssumptionUnmet());
        }

        return nearest == value;
    }
}
