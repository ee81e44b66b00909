using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes a forecast meet its own region's assumptions, once it has followed those of its children.</summary>
internal static class AssumedValues
{
    public static void Impose(SeriesNode node)
    {
        Intervene(node);
        if (node.Own.Region.Details.Assumptions is [])
        {
            return;
        }

        if ((node.AssumedTotals ??= UsableTotals(node)) is [_, ..] totals)
        {
            PassThrough(node, totals);
        }
    }

    /// <summary>Moves a forecast by the ratios that its model gives, unless it has followed parts that were moved.</summary>
    private static void Intervene(SeriesNode node)
    {
        node.Intervention = node.Parts.Select(part => part.Intervention).FirstOrDefault(one => one is not null);
        if (node.Intervention is not null || node.Own.Effect is not { } effect)
        {
            return;
        }

        node.Intervention = effect.Warning;
        for (var year = node.FirstYear; year <= node.LastYear; year++)
        {
            var now = node.Conditional(year);
            node.SetConditional(year, now.Moved(now.Fixed.Constrain(now.Value * effect.RatioIn(year)), intervalScale: 1, node.IsCases));
        }
    }

    /// <summary>
    /// One value for each year that is assumed: as it is given, from a factor, or as the sum of a table that covers everybody.
    /// </summary>
    private static List<Assumed> UsableTotals(SeriesNode node)
    {
        var assumed = node.Assumed
            .Where(one => one.Indicator == node.Own.Indicator && one.Year <= node.LastYear).ToList();
        var tables = node.AssumedTables
            ?? AssumptionCheck.Usable(node, AssumedTable.Among(assumed).FindAll(table => table.Total is not null));
        var totals = tables.Where(table => table.Total is not null).ToDictionary(table => table.Year, table => table.Total!.Value);
        var given = AssumptionCheck.Usable(node, assumed.Where(one => !one.IsGroup && !totals.ContainsKey(one.Year)));
        node.Meets([.. given, .. tables.SelectMany(table => table.Assumptions)]);
        given.ForEach(one => totals[one.Year] = one.ValueGiven(node.Conditional(one.Year).Value));
        return [.. totals.OrderBy(total => total.Key).Select(total => new Assumed(node.Own.Indicator, total.Key, Math.Round(total.Value)))];
    }

    private static void PassThrough(SeriesNode node, List<Assumed> values)
    {
        var years = Enumerable.Range(node.FirstYear, node.LastYear - node.Own.Origin).Select(year => node.Conditional(year).Forecast);
        var path = new GaussianConditioning(values, new IndicatorForecast(node.Own.Indicator, node.FirstYear, [.. years]));
        for (var year = node.FirstYear; year <= node.LastYear; year++)
        {
            var now = node.Conditional(year);
            if (values.Find(one => one.Year == year) is not { } assumed)
            {
                var (value, intervalScale) = path.At(year);
                node.SetConditional(year, now.Imposing(now.Fixed.Constrain(value), intervalScale, node.IsCases));
                continue;
            }

            // The assumptions of the regions within may leave no room for it. It is then fixed as near as they allow.
            var nearest = now.Fixed.Constrain(assumed.Value);
            var met = now.Imposing(nearest, intervalScale: nearest == assumed.Value ? 0 : 1, node.IsCases);
            node.SetConditional(year, met with { Fixed = FixedPart.Exactly((long)nearest) });
            if (nearest != assumed.Value)
            {
                node.Warn(new Warning.AssumptionUnmet());
            }
        }
    }
}
