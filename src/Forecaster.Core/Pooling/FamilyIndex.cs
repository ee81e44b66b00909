using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>
/// The common level of a family's cases. It is a chain-linked index, so a district that starts or stops reporting does not move it.
/// One district's few cases say little of the trend, and a whole family's say a lot.
/// </summary>
internal sealed class FamilyIndex
{
    private const string Indicator = "index";

    // Cases are weighted as if their variance were μ + 0.1 μ², as in a negative binomial. So past ten or so a district gains little
    // weight, and no city sets the trend. A judgement.
    private const double Overdispersion = 0.1;

    // A change by more than this factor is wild, unless it is among so few cases. Wild changes are left out of the index
    // while no more than one in so many is. These are judgements too.
    private const double WildFactor = 4;
    private const double FewCases = 10;
    private const int WildShare = 5;

    // Only absurd counts come near this, and it keeps their products finite.
    private const double FurthestLog = 100;

    private readonly AutoModel model;
    private readonly double[] logs;

    /// <summary>The variance that Poisson noise gives each year's logarithm. Null for a year in which no sibling has a count.</summary>
    private readonly double?[] variances;

    /// <param name="histories">Each has a count.</param>
    public FamilyIndex(IReadOnlyList<YearlyTotal[]> histories, AutoConstants constants)
    {
        (model, FirstYear) = (new(Indicator, constants), histories.Min(history => history[0].Year));
        logs = new double[histories.Max(history => history[^1].Year) - FirstYear + 1];
        variances = new double?[logs.Length];

        // For each sibling, the place of its next count, and its last count as a multiple of the index.
        var (next, shares, level) = (new int[histories.Count], new double[histories.Count], 1.0);
        for (var (year, lastCounted) = (FirstYear, 0); year < FirstYear + logs.Length; year++)
        {
            var (link, variance) = Link(histories, next, shares, level, year, lastCounted);
            logs[year - FirstYear] = Math.Clamp(Math.Log(level * link), -FurthestLog, FurthestLog);
            level = Math.Exp(logs[year - FirstYear]);
            for (var i = 0; i < next.Length; i++)
            {
                if (next[i] < histories[i].Length && histories[i][next[i]].Year == year)
                {
                    (shares[i], variances[year - FirstYear], lastCounted) = (histories[i][next[i]++].Value / level, variance, year);
                }
            }
        }
    }

    public int FirstYear { get; }

    /// <summary>How many years it covers.</summary>
    public int Length => logs.Length;

    public double Log(int year) => logs[year - FirstYear];

    /// <summary>The forecast of its logarithm by <c>auto</c>, from the years up to an origin.</summary>
    public LogPoint[] Ahead(int origin, int horizon)
    {
        // The model takes counts, so the index is scaled to end at one that is neither small nor large.
        var shift = Math.Log(AutoConstants.MiddleCount) - Log(origin);
        var years = Enumerable.Range(FirstYear, origin - FirstYear + 1).Where(year => variances[year - FirstYear] is not null).ToList();
        var state = model.Advance(null, years.Select(year => new Count(Indicator, year, Math.Max(Math.Exp(Log(year) + shift) - 1, 0))))!;
        var ahead = Array.ConvertAll(model.Ahead(state, horizon), year => year with { Median = year.Median - shift });

        // The first year has no link, and so no variance of its own.
        var record = years.Skip(1).Select(year => new NoisyLog(year, Log(year), variances[year - FirstYear]!.Value));
        return new SteadyRate([.. record]).Blend(ahead);
    }

    /// <summary>The ratio of a year's cases to those that the same siblings would have had at the last level.</summary>
    private static (double Ratio, double Variance) Link(
        IReadOnlyList<YearlyTotal[]> histories, int[] next, double[] shares, double level, int year, int lastCounted)
    {
        var (usual, wild) = (default(WeightedCases), default(WeightedCases));
        for (var i = 0; i < next.Length; i++)
        {
            var (history, place) = (histories[i], next[i]);
            if (place > 0 && place < history.Length && history[place] is { IsBreak: false } count && count.Year == year)
            {
                var (found, expected) = (count.Value, shares[i] * level);
                var isWild = Math.Max(found, expected) > WildFactor * Math.Max(Math.Min(found, expected), FewCases);
                (isWild ? ref wild : ref usual).Add(found, expected);
            }
            else if (place > 0 && history[place - 1].Year == lastCounted)
            {
                // One that has not reported yet is taken as unchanged, or the first to report would stand for all.
                usual.Add(history[place - 1].Value, history[place - 1].Value);
            }
        }

        // A few wild changes are slips or local outbreaks. Many are an epidemic.
        wild = wild.Series * WildShare <= usual.Series + wild.Series ? default : wild;
        var all = 1 + usual.Found + wild.Found;
        return (all / (1 + usual.Expected + wild.Expected), (1 + usual.Variance + wild.Variance) / (all * all));
    }

    private struct WeightedCases
    {
        public double Found, Expected, Variance;
        public int Series;

        public void Add(double found, double expected)
        {
            var weight = 1 / (1 + (Overdispersion * (found + expected) / 2));
            Variance += weight * weight * found;
            (Found, Expected, Series) =
                (Found + (weight * found), Expected + (weight * expected), Series + (found + expected > FewCases ? 1 : 0));
        }
    }
}
