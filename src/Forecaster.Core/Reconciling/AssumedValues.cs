using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes a forecast meet its own region's assumptions, once it has followed those of its children.</summary>
internal static class AssumedValues
{
    public static void Impose(SeriesNode node)
    {
        if (node.Own.Region.Details.Assumptions is [])
        {
            return;
        }

        // A rate bears on the forecast only where the model has taken it in.
        var assumed = node.Own.Region.Details.AssumedAfter(node.Own.Origin);
        var rates = assumed.Where(one => Assumed.IsRate(one.Indicator) && node.Own.Forecast.Unconditional is not null).ToList();
        if (rates is not [])
        {
            FollowModel(node, isFixed: rates.Exists(one => one.Indicator == Assumed.NetMigration));
        }

        var values = AssumptionCheck.Usable(node, assumed.Where(one => one.Indicator == node.Own.Indicator && one.Year <= node.LastYear));
        if (values is not [])
        {
            PassThrough(node, values);
        }

        node.Assumptions = [.. assumed.Intersect([.. rates, .. values])];
    }

    /// <summary>Moves the forecast as far as the assumed rates have moved its model's.</summary>
    /// <param name="isFixed">Whatever reconciliation adds counts as migrants, so where those are assumed it may add nothing.</param>
    private static void FollowModel(SeriesNode node, bool isFixed)
    {
        for (var year = node.FirstYear; year <= node.LastYear; year++)
        {
            var (model, now) = (node.Own.Forecast[year], node.Conditional(year));
            var value = isFixed ? model.Whole : now.Forecast.Following(node.Unreconciled(year).Value, model.Value).Value;
            var nearest = now.Fixed.Constrain(value);
            node.SetConditional(year, now with
            {
                Forecast = now.Forecast.At(model.Distribution.Shifted(model.Value, nearest), nearest),
                Fixed = isFixed ? FixedPart.Exactly((long)nearest) : now.Fixed,
                IsImposed = true,
            });
            if (isFixed && nearest != value)
            {
                node.Warn(new Warning.AssumptionUnmet());
            }
        }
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
