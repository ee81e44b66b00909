using Forecaster.Core.Counts;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>Some cells of the state, and how many people a region must have in them together.</summary>
internal sealed record CellTarget(int[] Cells, double People);

/// <summary>
/// The people that a region is assumed to have by sex and age, as in a national projection. A gap in one year is not closed at once:
/// each cohort approaches it evenly from the origin, or from the last year that fixed that cohort. One that is born on the way has the
/// whole of its gap from birth, unless fertility is assumed as well.
/// </summary>
internal sealed class AssumedAges
{
    private readonly int origin;
    private readonly SortedList<int, List<CellTarget>> tables;
    private readonly IReadOnlyList<double[]> unconstrained;

    /// <summary>For each year of the tables and each cell, the assumed people over the projected. NaN where none are assumed.</summary>
    private readonly List<double[]> ratios;

    /// <param name="unconstrained">The region's people by cell in each year after the origin, without these assumptions.</param>
    public AssumedAges(int origin, IEnumerable<AssumedTable> assumed, IReadOnlyList<double[]> unconstrained)
    {
        (this.origin, this.unconstrained) = (origin, unconstrained);
        tables = new(assumed.ToDictionary(table => table.Year, table => Targets(table, unconstrained[table.Year - origin - 1])));
        ratios = [.. tables.Select(table => Ratios(table.Value, unconstrained[table.Key - origin - 1]))];
    }

    /// <summary>How many of some people, by cell, are in a group.</summary>
    public static double Projected(AssumedGroup group, double[] people) => CellsOf(group).Sum(cell => people[cell]);

    /// <summary>What is assumed for a year itself.</summary>
    public IReadOnlyList<CellTarget> Exact(int year) => tables.GetValueOrDefault(year) ?? [];

    /// <summary>Where each cohort should be in a year, on its way to the next year that fixes it.</summary>
    /// <param name="isFertilityFree">Whether the gap of a cohort that is yet to be born may be put down to its births.</param>
    public List<CellTarget> OnTheWay(int year, bool isFertilityFree)
    {
        var targets = new List<CellTarget>();
        foreach (var cell in Everybody)
        {
            var fixing = FixingYears(cell, year);
            if (fixing.FindIndex(one => one.Year >= year) is >= 0 and var next)
            {
                var (born, to) = (year - (cell % Ages), fixing[next]);
                (int Year, double Ratio) from = next > 0 ? fixing[next - 1]
                    : born > origin ? (born - 1, isFertilityFree ? to.Ratio : 1)
                    : (origin, 1);
                var ratio = from.Ratio + ((to.Ratio - from.Ratio) * (year - from.Year) / (to.Year - from.Year));
                targets.Add(new([cell], ratio * unconstrained[year - origin - 1][cell]));
            }
        }

        return targets;
    }

    private static HashSet<int> CellsOf(AssumedGroup group) => [.. group.Ages.Select(one => Cell(one.Sex, Math.Min(one.Age, OpenAge)))];

    // Groups that lie within the state's open age become one.
    private static List<CellTarget> Targets(AssumedTable table, double[] projected)
    {
        var targets = new List<CellTarget>();
        foreach (var group in table.Groups)
        {
            var (cells, people) = (CellsOf(group), Math.Round(group.Assumed.ValueGiven(Projected(group, projected))));
            var shared = targets.FindAll(target => cells.Overlaps(target.Cells));
            targets.RemoveAll(shared.Contains);
            targets.Add(new([.. cells.Union(shared.SelectMany(target => target.Cells))], people + shared.Sum(target => target.People)));
        }

        return targets;
    }

    private static double[] Ratios(List<CellTarget> table, double[] projected)
    {
        var ratios = Enumerable.Repeat(double.NaN, People).ToArray();
        foreach (var (cells, people) in table)
        {
            var sum = cells.Sum(cell => projected[cell]);
            Array.ForEach(cells, cell => ratios[cell] = sum > 0 ? people / sum : 1);
        }

        return ratios;
    }

    /// <summary>The years whose tables take in the cohort that is in a cell in some year, earliest first.</summary>
    private List<(int Year, double Ratio)> FixingYears(int cell, int year) =>
    [
        .. from table in tables.Keys.Index()
           let age = Math.Min((cell % Ages) + table.Item - year, OpenAge)
           where age >= 0
           let ratio = ratios[table.Index][Cell(Sexes[cell / Ages], age)]
           where !double.IsNaN(ratio)
           select (table.Item, ratio),
    ];
}
