using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>
/// Draws the yearly growth of booming districts toward that of their sum, more with every year ahead, and keeps the sum. A boom seldom
/// lasts a generation, as land runs out. A decline is not drawn back, since on real panels it persists: it has left few young adults.
/// With g a district's own growth on the log scale, G the sum's, and h the years ahead, where g is above G:
/// <code>
/// g′ = G + (g − G) e^(−rate · (h − 5))
/// </code>
/// </summary>
internal static class GrowthConvergence
{
    /// <summary>In so many years a district's own record says more than its family's. A judgement.</summary>
    public const int OwnYears = 5;

    /// <returns>The years of each sibling's forecast.</returns>
    public static List<YearForecast[]> Apply(IReadOnlyList<IndicatorForecast> siblings, double rate)
    {
        var converged = siblings.Select(sibling => sibling.Years.ToArray()).ToList();

        // The size of the sibling that the average person lives in. It tells a family of districts from one of countries.
        var sizes = siblings.Select(sibling => 1 + sibling.Years[0].Value).ToList();
        rate *= AutoConstants.DistrictLikeness(sizes.Sum(size => size * size) / sizes.Sum());
        for (var year = siblings.Min(one => one.FirstYear) + OwnYears; year <= siblings.Max(one => one.LastYear); year++)
        {
            List<Sibling> covering =
            [
                .. siblings.Zip(converged, (own, years) => new Sibling(own.Years, years, year - own.FirstYear))
                    .Where(one => one.Index >= OwnYears && one.Index < one.Own.Length),
            ];
            ConvergeOneYear(covering, rate);
        }

        return converged;
    }

    // Sizes are 1 + people, so that an empty place has a growth.
    private static void ConvergeOneYear(List<Sibling> siblings, double rate)
    {
        var common = siblings.Sum(one => one.OwnSize) / siblings.Sum(one => one.OwnSizeBefore);
        var sizes = siblings.ConvertAll(one =>
        {
            var lead = one.OwnSize / one.OwnSizeBefore / common;
            return one.SizeBefore * (lead > 1 ? Math.Pow(lead, Math.Exp(-rate * (one.Index + 1 - OwnYears))) : lead);
        });
        var scale = common * siblings.Sum(one => one.SizeBefore) / sizes.Sum();
        foreach (var (sibling, size) in siblings.Zip(sizes))
        {
            var own = sibling.Own[sibling.Index];
            sibling.Converged[sibling.Index] = own.Following(own.Value, Math.Max((scale * size) - 1, 0)) with { Alone = own.Whole };
        }
    }

    /// <param name="Index">The place among its years of the year in hand.</param>
    private readonly record struct Sibling(YearForecast[] Own, YearForecast[] Converged, int Index)
    {
        public double OwnSize => 1 + Own[Index].Value;

        public double OwnSizeBefore => 1 + Own[Index - 1].Value;

        public double SizeBefore => 1 + Converged[Index - 1].Value;
    }
}
