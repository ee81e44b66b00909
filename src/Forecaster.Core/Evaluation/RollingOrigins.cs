using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// Where a backtest forecasts from: time-series cross-validation with a rolling origin (Tashman, 2000).
/// It cuts a series into <see cref="Fold"/>s, each of which has seen only the counts up to its origin, of any indicator.
/// </summary>
internal sealed record RollingOrigins(Horizon Horizon)
{
    /// <summary>The fewest counts from which both baselines have intervals.</summary>
    public const int DefaultMinCounts = 3;

    /// <summary>The years to forecast from, where a series has a count in them. Null for every year.</summary>
    public IReadOnlySet<int>? Origins { get; init; }

    /// <summary>How many counts a series must have by an origin.</summary>
    public int MinCounts { get; init; } = DefaultMinCounts;

    /// <summary>The origins of one series that have a later count within the horizon, earliest first.</summary>
    public IReadOnlyList<Fold> Folds(IEnumerable<Count> counts, string indicator) => FoldsOfSorted(Sorted(counts), indicator);

    private static Count[] Sorted(IEnumerable<Count> counts)
    {
        Count[] sorted = [.. counts.Where(count => !count.IsWithdrawn)];
        Array.Sort(sorted, Count.CompareCells);
        return sorted;
    }

    private List<Fold> FoldsOfSorted(Count[] sorted, string indicator)
    {
        var (totals, ends) = Totals(sorted, indicator);
        var folds = new List<Fold>();
        var (change, years) = (0.0, 0);
        for (var i = 0; i < totals.Length; i++)
        {
            var origin = totals[i].Year;
            if (i > 0 && totals[i].Status != MeasurementStatus.Break)
            {
                change += Math.Abs(totals[i].Value - totals[i - 1].Value);
                years += origin - totals[i - 1].Year;
            }

            var outcomes = totals.Skip(i + 1).TakeWhile(total => total.Year <= (Horizon.Until ?? origin + Horizon.Years)).Count();
            if (outcomes > 0 && !(Horizon.Until - origin > Limits.Horizon) && i + 1 >= MinCounts && Origins?.Contains(origin) != false)
            {
                folds.Add(new Fold(origin, new(sorted, 0, ends[i]), new(totals, i + 1, outcomes), years > 0 ? change / years : 0)
                {
                    Future = new(sorted, ends[i], sorted.Length - ends[i]),
                });
            }
        }

        return folds;
    }

    /// <returns>Each year's total, and where that year ends among the counts.</returns>
    private static (Count[] Totals, List<int> Ends) Totals(Count[] sorted, string indicator)
    {
        var (totals, ends, end) = (new List<Count>(), new List<int>(), 0);
        foreach (var year in new Years(sorted))
        {
            end += year.All.Length;
            if (year.Total(indicator) is { } total)
            {
                totals.Add(total);
                ends.Add(end);
            }
        }

        return ([.. totals], ends);
    }
}
