using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;

namespace Forecaster.Core.Reconciling;

/// <summary>Makes a forecast's sexes, ages, births and deaths follow a total that has been moved.</summary>
internal static class ForecastShift
{
    // An empty group still needs a weight.
    private const double LeastWeight = 0.05;

    public static IndicatorForecast MovedTo(this IndicatorForecast forecast, YearForecast[] years) => forecast with
    {
        Years = years,
        Changes = forecast.Changes is null ? null : [.. forecast.Changes.Select((change, i) => Moved(change, i, forecast.Years, years))],
        Groups = forecast.Groups is { Count: > 0 } groups ? Moved(groups, years) : null,
        Unconditional = null,
    };

    // Births and deaths follow the people in proportion, and the rest of the move counts as migrants.
    private static PopulationChange Moved(PopulationChange own, int year, YearForecast[] before, YearForecast[] after)
    {
        var size = (Ratio(year - 1) + Ratio(year)) / 2;
        var (born, died) = ((long)Math.Round(size * own.Births), (long)Math.Round(size * own.Deaths));
        return new(born, died, own.NetMigration + Added(year) - Added(year - 1) - (born - own.Births) + (died - own.Deaths));

        double Ratio(int i) => i < 0 || before[i].Whole == 0 ? 1 : (double)after[i].Whole / before[i].Whole;

        long Added(int i) => i < 0 ? 0 : after[i].Whole - before[i].Whole;
    }

    // Sexes and ages follow their total in proportion, so that they still sum to it.
    private static List<GroupForecast> Moved(IReadOnlyList<GroupForecast> groups, YearForecast[] totals)
    {
        var byYear = totals.Select((total, i) =>
        {
            long[] own = [.. groups.Select(group => group.Points[i].Value)];
            return Apportionment.ToTotal(own, Array.ConvertAll(own, value => value + LeastWeight), total.Whole);
        }).ToList();
        return
        [
            .. groups.Select(
                (group, g) => group with { Points = [.. group.Points.Select((own, i) => Moved(own, byYear[i][g], totals[i]))] }),
        ];
    }

    private static ForecastPoint Moved(ForecastPoint own, long value, in YearForecast total)
    {
        var moved = Distribution.FromPoint(own).Shifted(own.Value, value) with { Ceiling = total.Distribution.Ceiling };
        return moved.ToPoint(own.Year, value) with { Unreconciled = own.Value };
    }
}
