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
        var assumed = node.Assumed.Where(one => one.Indicator == node.Own.Indicator && one.Year <= node.LastYear).ToList();
        var totals = UsableTotals(node, assumed, node.AssumedTables);

        // A scenario's value that is held lays nothing over the main forecast's, which then stands as it would without the scenario.
        var held = assumed.Where(one => one.Scenario is not null && !node.IsPartial && !totals.ContainsKey(one.Year))
            .Select(one => one.Year).ToHashSet();
        var beneath = node.Own.Region.Details.AssumedAfter(node.Own.Origin)
            .Where(one => one.Indicator == node.Own.Indicator && held.Contains(one.Year));
        return
        [
            .. totals.Concat(UsableTotals(node, [.. beneath.Except(assumed)], usableTables: null)).OrderBy(total => total.Key)
                .Select(total => new Assumed(node.Own.Indicator, total.Key, Math.Round(total.Value))),
        ];
    }

    /// <param name="usableTables">Null where no projection by age has checked the tables yet.</param>
    private static Dictionary<int, double> UsableTotals(SeriesNode node, List<Assumed> assumed, List<AssumedTable>? usableTables)
    {
        var tables = usableTables ?? AssumptionCheck.Usable(node, AssumedTable.Among(assumed).FindAll(table => table.Total is not null));
        var totals = tables.Where(table => table.Total is not null).ToDictionary(table => table.Year, table => table.Total!.Value);
        var given = AssumptionCheck.Usable(node, assumed.Where(one => !one.IsGroup && !totals.ContainsKey(one.Year)));
        node.Meets([.. given, .. tables.SelectMany(table => table.Assumptions)]);
        given.ForEach(one => totals[one.Year] = one.ValueGiven(node.Conditional(one.Year).Value));
        return totals;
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
