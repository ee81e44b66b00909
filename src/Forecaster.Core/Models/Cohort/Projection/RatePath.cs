using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// The path of one assumed rate. Values run straight from today's rate through each that is assumed, and stay at the last. Factors run in
/// the same way from 1, and multiply what the rate would be without them.
/// </summary>
/// <param name="assumed">For years after the origin, earliest first.</param>
/// <param name="baseline">The rate without assumptions in each year after the origin. The first is today's.</param>
internal sealed class RatePath(IReadOnlyList<Assumed> assumed, int origin, IReadOnlyList<double> baseline)
{
    private readonly List<(int Year, double Value)> values = [.. assumed.Where(one => !one.IsFactor).Select(one => (one.Year, one.Value))];

    // A year that has only a value is met exactly, so its factor is 1. A scenario's factors multiply the main forecast's path.
    private readonly List<List<(int Year, double Value)>> factors =
    [
        .. assumed.GroupBy(one => one.Scenario).Select(layer => layer
            .GroupBy(one => one.Year, (year, all) =>
                (year, all.Aggregate(1.0, (factor, one) => one.IsFactor ? factor * one.Value : factor)))
            .ToList()),
    ];

    /// <summary>Whether it is given by values, and so has none of the model's uncertainty.</summary>
    public bool IsKnown => values is not [];

    public double In(int year) =>
        factors.Aggregate(1.0, (factor, layer) => factor * Interpolate(layer, start: 1, year))
        * (IsKnown ? Interpolate(values, baseline[0], year) : baseline[year - origin - 1]);

    private double Interpolate(List<(int Year, double Value)> points, double start, int year)
    {
        var (lastYear, last) = (origin, start);
        foreach (var next in points)
        {
            if (next.Year >= year)
            {
                return last + ((next.Value - last) * (year - lastYear) / (next.Year - lastYear));
            }

            (lastYear, last) = next;
        }

        return last;
    }
}
