using Forecaster.Contracts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Families;

/// <summary>Moves a forecast to other values, with all that goes with them.</summary>
internal static class Moves
{
    // An empty group still needs a weight.
    private const double LeastWeight = 0.05;

    /// <param name="left">For a year, the part of its intervals' width that assumptions have left.</param>
    public static IndicatorForecast MovedTo(this IndicatorForecast forecast, long[] values, Func<int, double> left)
    {
        return forecast with
        {
            Points = [.. forecast.Points.Select((point, i) =>
                Moved(point, values[i], left(point.Year)) with { Change = Change(point, i) })],
            Groups = forecast.Groups is { Count: > 0 } groups ? MovedGroups(groups, values) : null,
        };

        // Those who are added or taken away count as migrants.
        PopulationChange? Change(ForecastPoint own, int i) =>
            own.Change is { } change ? change with { NetMigration = change.NetMigration + Added(i) - (i > 0 ? Added(i - 1) : 0) } : null;

        long Added(int i) => values[i] - forecast.Points[i].Value;
    }

    // The intervals move with the value and keep their widths, which are what the model's coverage was measured on.
    private static ForecastPoint Moved(ForecastPoint own, long value, double left = 1)
    {
        return own with
        {
            Value = value,
            Lower80 = End(own.Lower80),
            Upper80 = End(own.Upper80),
            Lower95 = End(own.Lower95),
            Upper95 = End(own.Upper95),
            Unreconciled = own.Value,
        };

        long End(long end) => Math.Max(0, value + (left == 1 ? end - own.Value : (long)Math.Round(left * (end - own.Value))));
    }

    // Sexes and ages follow their total in proportion, so that they still sum to it.
    private static List<GroupForecast> MovedGroups(IReadOnlyList<GroupForecast> groups, long[] totals)
    {
        var byYear = totals.Select((total, i) =>
        {
            long[] own = [.. groups.Select(group => group.Points[i].Value)];
            return Apportionment.ToTotal(own, Array.ConvertAll(own, value => value + LeastWeight), total);
        }).ToList();
        return [.. groups.Select((group, g) => group with { Points = [.. group.Points.Select((point, i) => Moved(point, byYear[i][g]))] })];
    }
}
