using Forecaster.Core.Counts;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>
/// Mends what rounding each district by itself does to a region's assumed figures, and leaves every district's total as it is.
/// </summary>
internal static class ControlledRounding
{
    /// <summary>Whether a gap is no more than rounding so many districts' numbers may leave. Any larger one is left as unmet.</summary>
    public static bool IsRounding(double gap, int districts, double size) => Math.Abs(gap) <= 3 + districts + (0.001 * size);

    /// <summary>What the migrants are over their assumed number is taken off the deaths, or else added to the births.</summary>
    public static void MeetMigrants(List<WholeDistrict> districts, long migrants)
    {
        var (over, free) = (districts.Sum(one => one.NetMigration) - migrants, districts.FindAll(one => !one.AreMigrantsSettled));
        districts.ForEach(one => one.AreMigrantsSettled = true);
        if (free is [] || !IsRounding(over, districts.Count, free.Sum(one => one.Deaths)))
        {
            return;
        }

        var deaths = free.ConvertAll(one => one.Deaths);
        var left = deaths.Sum() - over;
        var mended = Apportionment.ToTotal(deaths, deaths.ConvertAll(own => own + 0.01), Math.Max(left, 0));
        free.Zip(mended).ToList().ForEach(one => one.First.Deaths = one.Second);
        free.MaxBy(one => one.Births)!.Births += Math.Max(-left, 0);
    }

    /// <summary>Moves single people, each within a district, from the groups that have too many to those that have too few.</summary>
    public static void MeetTable(List<WholeDistrict> districts, IReadOnlyList<CellTarget> table)
    {
        List<int[]> groups = [.. table.Select(target => target.Cells), [.. Everybody.Except(table.SelectMany(target => target.Cells))]];
        var over = table.Select(target => districts.Sum(one => target.Cells.Sum(cell => one.People[cell])) - (long)target.People).ToList();

        // The cells that are not assumed make up the difference.
        over.Add(-over.Sum());
        if (over.SkipLast(1).All(gap => IsRounding(gap, 2 * districts.Count, size: 0)))
        {
            var largestFirst = districts.OrderByDescending(one => one.People.Sum()).ToList();

            // Each round moves at most one person in each district. One that has nobody to move drops out.
            while (largestFirst is not [])
            {
                largestFirst.RemoveAll(one => !TryMove(one, groups, over));
            }
        }

        foreach (var cell in table.SelectMany(target => target.Cells))
        {
            districts.ForEach(one => one.IsSettled[cell] = true);
        }
    }

    private static bool TryMove(WholeDistrict district, List<int[]> groups, List<long> over)
    {
        if (Largest(group =>
            over[group] > 0) is not { } from || district.People[from.Cell] == 0 || Largest(group => over[group] < 0) is not { } to)
        {
            return false;
        }

        district.People[from.Cell]--;
        district.People[to.Cell]++;
        over[from.Group]--;
        over[to.Group]++;
        return true;

        (int Group, int Cell)? Largest(Func<int, bool> isWanted) => Enumerable.Range(0, groups.Count).Where(isWanted)
            .SelectMany(group => groups[group].Where(cell => !district.IsSettled[cell]), (group, cell) => ((int, int Cell)?)(group, cell))
            .MaxBy(one => district.People[one!.Value.Cell]);
    }
}
