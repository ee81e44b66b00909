using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Editions;

/// <summary>
/// Hides one year's counts from 1 to N − 1, and enough others that none follows from the totals that are shown (complementary
/// suppression). Zeros are never hidden, so a reader knows that each hidden count is at least 1.
/// </summary>
internal sealed class Suppression
{
    private readonly Hierarchy<Cell> hierarchy;
    private readonly int below;

    private Suppression(List<Cell> cells, int below) =>
        (hierarchy, this.below) = (new(cells, cell => cell.Key, cell => cell.Parent), below);

    /// <summary>Applies it to each year of each indicator. People are never hidden.</summary>
    /// <param name="below">Null to hide nothing.</param>
    public static List<EditionCount> Apply(IReadOnlyList<EditionRegion> regions, List<EditionCount> counts, int? below)
    {
        if (below is not { } limit)
        {
            return counts;
        }

        var hidden = new HashSet<EditionCount>();
        var parents = regions.ToDictionary(one => one.Region, one => one.Depth == 0 ? null : one.Parent);
        foreach (var year in counts.Where(one => one.Indicator != Indicators.Population).GroupBy(one => (one.Indicator, one.Year)))
        {
            // A region with no count that year is passed over, since its parent less its siblings is the sum of those within it.
            var counted = year.Select(one => one.Region).ToHashSet();
            var cells = year.Select(one => new Cell(
                one.Region, Hierarchy.Lineage(one.Region, parents.GetValueOrDefault).Skip(1).FirstOrDefault(counted.Contains),
                one.Value!.Value)).ToList();
            new Suppression([.. cells, .. Remainders(cells)], limit).Run();
            hidden.UnionWith(year.Where((_, i) => cells[i].IsHidden));
        }

        return counts.ConvertAll(one => hidden.Contains(one) ? one with { Value = null } : one);
    }

    /// <summary>
    /// What a parent's own count has beyond its children's follows by subtraction too, so it is treated as one more child.
    /// </summary>
    private static IEnumerable<Cell> Remainders(List<Cell> cells)
    {
        var children = cells.ToLookup(cell => cell.Parent);
        return from parent in cells
               where children[parent.Key].Any()
               let rest = parent.Value - children[parent.Key].Sum(child => child.Value)
               where rest > 0
               select new Cell($"{parent.Key}\n", parent.Key, rest) { IsRemainder = true };
    }

    private void Run()
    {
        foreach (var cell in hierarchy.ChildrenFirst())
        {
            var children = hierarchy.ChildrenOf(cell);
            var spare = new Queue<Cell>(children.Where(IsSpare).OrderBy(child => child.Value));
            while (!IsSafe(children) && spare.TryDequeue(out var smallest))
            {
                Hide(smallest);
            }

            if (!IsSafe(children) || (cell.Value > 0 && cell.Value < below))
            {
                Hide(cell);
            }
        }
    }

    private static bool IsSpare(Cell cell) => cell is { IsHidden: false, IsRemainder: false, Value: > 0 };

    // The sum of the hidden children follows from a parent that is shown. It must be no small count, and must split in several ways.
    private bool IsSafe(IReadOnlyList<Cell> children) => children.Where(child => child.IsHidden).ToList() is var hidden
        && (hidden is [] || (hidden.Count >= 2 && hidden.Sum(child => child.Value) >= below && hidden.Exists(CanFall)));

    private bool CanFall(Cell cell) => hierarchy.ChildrenOf(cell) is [_, ..] children
        ? children.Any(child => child.IsHidden && CanFall(child))
        : cell.Value >= 2;

    // A count that is the sum of children who are all shown would not be hidden, so one of them goes with it.
    private void Hide(Cell top)
    {
        for (var cell = top; cell is not null;)
        {
            cell.IsHidden = true;
            var children = hierarchy.ChildrenOf(cell);
            cell = children.Any(child => child.IsHidden) ? null : children.Where(child => child.Value > 0).MinBy(child => child.Value);
        }
    }

    private sealed class Cell(string key, string? parent, double value)
    {
        public string Key => key;

        public string? Parent => parent;

        public double Value => value;

        /// <summary>It is never shown, so hiding it takes nothing away, and it cannot be chosen to protect another.</summary>
        public bool IsRemainder { get; init; }

        public bool IsHidden { get; set; }
    }
}
