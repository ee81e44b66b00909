using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>Moves a forecast to other values, with all that goes with them.</summary>
internal static class ForecastShift
{
    // An empty group still needs a weight.
    private const double LeastWeight = 0.05;

    /// <param name="widthLeft">For a year, the part of its intervals' width that assumptions have left.</param>
    public static IndicatorForecast ShiftedTo(this IndicatorForecast forecast, long[] values, Func<int, double> widthLeft)
    {
        return forecast with
        {
            Points = [.. forecast.Points.Select((point, i) => Shifted(point, values[i], widthLeft(point.Year), Change(point, i)))],
            Groups = forecast.Groups is { Count: > 0 } groups ? ShiftedGroups(groups, values) : null,
        };

        // Births and deaths follow the people in proportion, and the rest of the move counts as migrants.
        PopulationChange? Change(ForecastPoint own, int i)
        {
            if (own.Change is not var (births, deaths, migrants))
            {
                return null;
            }

            var size = (Ratio(i - 1) + Ratio(i)) / 2;
            var (born, died) = ((long)Math.Round(size * births), (long)Math.Round(size * deaths));
            return new(born, died, migrants + Added(i) - Added(i - 1) - (born - births) + (died - deaths));
        }

        double Ratio(int i) => i < 0 || forecast.Points[i].Value == 0 ? 1 : (double)values[i] / forecast.Points[i].Value;

        long Added(int i) => i < 0 ? 0 : values[i] - forecast.Points[i].Value;
    }

    // The intervals move with the value and keep their widths, which are what the model's coverage was measured on.
    private static ForecastPoint Shifted(ForecastPoint own, long value, double widthLeft, PopulationChange? change)
    {
        return own with
        {
            Value = value,
            Lower80 = End(own.Lower80),
            Upper80 = End(own.Upper80),
            Lower95 = End(own.Lower95),
            Upper95 = End(own.Upper95),
            Unreconciled = own.Value,
            Change = change,
        };

        long End(long end) => Math.Max(0, value + (widthLeft == 1 ? end - own.Value : (long)Math.Round(widthLeft * (end - own.Value))));
    }

    // Sexes and ages follow their total in proportion, so that they still sum to it.
    private static List<GroupForecast> ShiftedGroups(IReadOnlyList<GroupForecast> groups, long[] totals)
    {
        var byYear = totals.Select((total, i) =>
        {
            long[] own = [.. groups.Select(group => group.Points[i].Value)];
            return Apportionment.ToTotal(own, Array.ConvertAll(own, value => value + LeastWeight), total);
        }).ToList();
        return
        [
            .. groups.Select((group, g) =>
                group with { Points = [.. group.Points.Select((point, i) => Shifted(point, byYear[i][g], 1, point.Change))] }),
        ];
    }
}
