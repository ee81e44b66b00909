using Forecaster.Core.Counts;

namespace Forecaster.Core.Distributions;

/// <summary>
/// Estimates how strongly some regions move together, as the ρ of <see cref="CorrelatedErrors"/>, from their yearly changes.
/// </summary>
internal static class SiblingCorrelation
{
    /// <summary>Where there is no record. With it, sums of real districts are covered about as often as single ones. A judgement.</summary>
    public const double Prior = 0.4;

    // How many years of record the prior is worth. A judgement.
    private const double PriorYears = 1;

    public static double Of(IReadOnlyList<YearlyTotal[]> histories)
    {
        var last = histories.Max(history => history is [.., var latest] ? latest.Year : 0);
        Span<YearSums> years = stackalloc YearSums[YearlyTotal.MostYears];
        foreach (var history in histories)
        {
            AddChanges(history, years, last);
        }

        // The variance of the summed changes is Σσ² if they are independent, and (Σσ)² if they move as one.
        var (found, independent, asOne, counted) = (0.0, 0.0, 0.0, 0);
        foreach (var year in years)
        {
            (found, independent) = (found + (year.Changes * year.Changes), independent + year.SquaredChanges);
            asOne += (year.Deviations * year.Deviations) - year.Variances + year.SquaredChanges;
            counted += year.Deviations * year.Deviations > year.Variances ? 1 : 0;
        }

        if (counted == 0 || asOne <= independent)
        {
            return Prior;
        }

        // What is shrunk toward the prior is the logarithm of the variance over Σσ². Shrinking ρ itself would leave enough of the prior
        // to treble the interval of a sum of hundreds of independent districts.
        var most = (asOne / independent) - 1;
        var weight = (counted - 1) / (counted - 1 + PriorYears);
        var inflation = Math.Pow(Math.Max(found / independent, 1), weight) * Math.Pow(1 + (Prior * most), 1 - weight);
        return Math.Min((inflation - 1) / most, 1);
    }

    /// <summary>Adds a region's changes, less their mean, to the sums of the years in which they end.</summary>
    private static void AddChanges(YearlyTotal[] history, Span<YearSums> years, int last)
    {
        Span<(int Place, double Size)> changes = stackalloc (int, double)[history.Length];
        var (count, sum, squares) = (0, 0.0, 0.0);
        for (var i = 1; i < history.Length; i++)
        {
            if (!history[i].IsBreak && last - history[i].Year < years.Length)
            {
                var change = (history[i].Value - history[i - 1].Value) / (history[i].Year - history[i - 1].Year);
                (changes[count++], sum, squares) = ((last - history[i].Year, change), sum + change, squares + (change * change));
            }
        }

        var mean = sum / count;
        var deviation = Math.Sqrt(Math.Max((squares / count) - (mean * mean), 0));
        foreach (var (place, size) in changes[..count])
        {
            ref var year = ref years[place];
            (year.Changes, year.SquaredChanges) = (year.Changes + size - mean, year.SquaredChanges + ((size - mean) * (size - mean)));
            (year.Deviations, year.Variances) = (year.Deviations + deviation, year.Variances + (deviation * deviation));
        }
    }

    /// <summary>Sums over the regions that have a change in one year.</summary>
    private struct YearSums
    {
        public double Changes, SquaredChanges, Deviations, Variances;
    }
}
