using Forecaster.Contracts;
using Forecaster.Core.Models.Cohort.Filter;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>A district's year in whole numbers. Every region above it publishes sums of these, so they add up exactly.</summary>
internal sealed class WholeDistrict(District district)
{
    private double birthsSoFar;
    private double deathsSoFar;
    private long totalBefore;
    private long total = (long)Math.Round(district.Basis.LastTotal);

    /// <summary>By cell.</summary>
    public long[] People { get; } = new long[CohortLayout.People];

    /// <summary>The cells that have been made to meet an assumption, and may not be changed for another.</summary>
    public bool[] IsSettled { get; } = new bool[CohortLayout.People];

    public long Births { get; set; }

    public long Deaths { get; set; }

    public long NetMigration => total - totalBefore - Births + Deaths;

    /// <summary>Whether its migrants have been made to meet an assumption.</summary>
    public bool AreMigrantsSettled { get; set; }

    /// <summary>Rounds the year that the district has in hand.</summary>
    public void Round(long publishedTotal)
    {
        (totalBefore, total, AreMigrantsSettled) = (total, publishedTotal, false);
        (Births, Deaths) = (Advance(ref birthsSoFar, district.Step.Births), Advance(ref deathsSoFar, district.Step.Deaths));
        RoundCells(district.Step.Next, total, People);
        Array.Clear(IsSettled);
    }

    /// <summary>
    /// Scales cells to a total and rounds their running sum, so that every band of ages is within one person of its unrounded size.
    /// The sum runs up the females and down the males. Only its ends are rounded by themselves, which would always lose the oldest men.
    /// </summary>
    public static void RoundCells(ReadOnlySpan<double> cells, long total, long[] whole)
    {
        var (sum, soFar) = (cells[..whole.Length].ToArray().Sum(), 0.0);
        for (var i = 0; i < whole.Length; i++)
        {
            var cell = i < Ages ? i : Cell(Sex.Male, whole.Length - 1 - i);
            whole[cell] = Advance(ref soFar, sum > 0 ? cells[cell] / sum * total : (double)total / whole.Length);
        }

        // Past 2^53 the running sum is no longer exact.
        whole[Array.IndexOf(whole, whole.Max())] += total - whole.Sum();
    }

    // From the running sum, so that a hamlet with a third of a birth a year has one in three years, and not none.
    private static long Advance(ref double soFar, double more)
    {
        var before = Math.Round(soFar);
        soFar += more;
        return (long)(Math.Round(soFar) - before);
    }
}
