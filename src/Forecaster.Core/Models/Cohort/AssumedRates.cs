using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// The paths of the rates that an office has assumed. Each is interpolated linearly from its value at the origin through the assumed
/// values, and stays constant after the last.
/// </summary>
/// <param name="assumed">The assumptions for years after the origin, earliest first. Those of other indicators are ignored.</param>
/// <param name="now">The model's own values at the origin.</param>
internal sealed class AssumedRates(IReadOnlyList<Assumed> assumed, int origin, (double Fertility, double Life, double Migrants) now)
{
    /// <summary>The total fertility rate, life expectancy and net migrants in a year. Each is null if it is left to the model.</summary>
    public (double? Fertility, double? Life, double? Migrants) In(int year) => (
        Interpolate(Assumed.TotalFertility, now.Fertility, year),
        Interpolate(Assumed.LifeExpectancy, now.Life, year),
        Interpolate(Assumed.NetMigration, now.Migrants, year) is { } migrants ? Math.Round(migrants) : null);

    private double? Interpolate(string indicator, double start, int year)
    {
        var (lastYear, last) = (origin, start);
        foreach (var next in assumed.Where(one => one.Indicator == indicator))
        {
            if (next.Year >= year)
            {
                return last + ((next.Value - last) * (year - lastYear) / (next.Year - lastYear));
            }

            (lastYear, last) = (next.Year, next.Value);
        }

        return lastYear > origin ? last : null;
    }
}
