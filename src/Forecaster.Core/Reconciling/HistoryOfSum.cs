using Forecaster.Core.Counts;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// The past of a total, on today's boundaries, from its parts' counts. A plain sum would read a part that starts, is late or is held as a
/// change in the total. So a part's forecast stands in for a missing last count. Any other is imputed from the part's nearest count,
/// moved as the other parts moved between the two years.
/// </summary>
internal static class HistoryOfSum
{
    // A larger change in one year is more likely noise than growth. A judgement.
    private const double MostGrowth = 0.03;

    /// <param name="histories">Each has a count.</param>
    /// <param name="standIns">For each, what it is forecast to have in the year <paramref name="last"/>, should it lack that count.</param>
    /// <returns>The years in which at least half of the total was counted.</returns>
    public static YearlyTotal[] Of(IReadOnlyList<YearlyTotal[]> histories, IEnumerable<double> standIns, int last)
    {
        var first = Math.Clamp(histories.Min(history => history[0].Year), last - YearlyTotal.MostYears + 1, last);
        var (parts, years) = (histories.Select(Spliced).ToList(), new YearSums[last - first + 1]);
        years[^1].Imputed = parts.Zip(standIns).Where(one => one.First[^1].Year < last).Sum(one => one.Second);
        foreach (var history in parts)
        {
            foreach (var count in history)
            {
                if (count.Year >= first)
                {
                    years[count.Year - first].Add(count);
                }
            }
        }

        foreach (var ((year, nearest), size) in Missing(parts, first, years))
        {
            var (then, near) = SumsOfCommonParts(parts, year, nearest);
            years[year - first].Imputed += size * (1 + then) / (1 + near);
        }

        return
        [
            .. from year in years.Index()
               let sums = year.Item
               where sums.Parts > 0 && sums.Imputed <= sums.Counted
               select new YearlyTotal(first + year.Index, sums.Counted + sums.Imputed, isBreak: 2 * sums.AfterBreak > sums.Counted),
        ];
    }

    /// <summary>Scales the counts before a break to the level after it.</summary>
    private static YearlyTotal[] Spliced(YearlyTotal[] history)
    {
        if (!Array.Exists(history, count => count.IsBreak))
        {
            return history;
        }

        var (spliced, factor) = (history.ToArray(), 1.0);
        for (var i = history.Length - 2; i >= 0; i--)
        {
            factor *= history[i + 1].IsBreak ? (1 + history[i + 1].Value) / (1 + history[i].Value) / GrowthAfter(history, i) : 1;
            spliced[i] = history[i] with { Value = factor * history[i].Value };
        }

        return spliced;
    }

    // The growth across a break is unknown. Were it taken as none, the total would seem to have slowed.
    private static double GrowthAfter(YearlyTotal[] history, int i)
    {
        if (i == 0 || history[i].IsBreak)
        {
            return 1;
        }

        var yearly = Math.Pow((1 + history[i].Value) / (1 + history[i - 1].Value), 1.0 / (history[i].Year - history[i - 1].Year));
        return Math.Pow(Math.Clamp(yearly, 1 - MostGrowth, 1 + MostGrowth), history[i + 1].Year - history[i].Year);
    }

    /// <summary>
    /// For each year that some parts lack, and each year that is their nearest, the sum of their counts in that nearest year.
    /// </summary>
    private static SortedDictionary<(int Year, int Nearest), double> Missing(List<YearlyTotal[]> parts, int first, YearSums[] years)
    {
        var incomplete = years.Index().SkipLast(1).Where(one => one.Item.Parts > 0 && one.Item.Parts < parts.Count)
            .Select(one => first + one.Index)
            .ToList();
        var missing = new SortedDictionary<(int, int), double>();
        foreach (var starters in incomplete is [] ? [] : parts.GroupBy(history => history[0].Year))
        {
            var since = AreCutFromSiblings(parts, starters.Key, starters.Sum(history => history[0].Value)) ? starters.Key : first;
            var wanted = incomplete.FindAll(year => year >= since);
            foreach (var (history, year) in starters.SelectMany(_ => wanted, (history, year) => (history, year)))
            {
                if (In(history, year) is null && history.MinBy(count => Math.Abs(count.Year - year)) is var nearest)
                {
                    missing[(year, nearest.Year)] = missing.GetValueOrDefault((year, nearest.Year)) + nearest.Value;
                }
            }
        }

        return missing;
    }

    // If the others fell by about as much as the new parts brought, the new ones were counted within them, and are not missing before.
    private static bool AreCutFromSiblings(List<YearlyTotal[]> parts, int start, double size)
    {
        var (before, after) = SumsOfCommonParts(parts, start - 1, start);
        return Math.Abs(before - after - size) < size / 3;
    }

    private static (double A, double B) SumsOfCommonParts(List<YearlyTotal[]> parts, int yearA, int yearB)
    {
        var (sumA, sumB) = (0.0, 0.0);
        foreach (var history in parts)
        {
            if (In(history, yearA) is { } a && In(history, yearB) is { } b)
            {
                (sumA, sumB) = (sumA + a, sumB + b);
            }
        }

        return (sumA, sumB);
    }

    // Without gaps a year's place is its distance from the first, and with gaps it is earlier.
    private static double? In(YearlyTotal[] history, int year)
    {
        var place = Math.Min(year - history[0].Year, history.Length - 1);
        while (place >= 0 && history[place].Year > year)
        {
            place--;
        }

        return place >= 0 && history[place].Year == year ? history[place].Value : null;
    }

    private struct YearSums
    {
        public int Parts;
        public double Counted, Imputed, AfterBreak;

        public void Add(YearlyTotal count) =>
            (Parts, Counted, AfterBreak) = (Parts + 1, Counted + count.Value, AfterBreak + (count.IsBreak ? count.Value : 0));
    }
}
