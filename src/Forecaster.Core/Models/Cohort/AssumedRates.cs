using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort;

/// <summary>The rates that an office has fixed. Each runs straight from the origin's value through those assumed, and then stays.</summary>
/// <param name="assumed">For years after the origin, earliest first. Those of other indicators are passed over.</param>
/// <param name="now">The model's own values at the origin.</param>
internal sealed class AssumedRates(IReadOnlyList<Assumed> assumed, int origin, (double Fertility, double Life, double Migrants) now)
{
    /// <summary>Null for a rate that is left to the model.</summary>
    public (double? Fertility, double? Life, double? Migrants) In(int year) => (
        Along(Assumed.TotalFertility, now.Fertility, year),
        Along(Assumed.LifeExpectancy, now.Life, year),
        Along(Assumed.NetMigration, now.Migrants, year) is { } migrants ? Math.Round(migrants) : null);

    private double? Along(string indicator, double start, int year)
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
