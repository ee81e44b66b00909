namespace Forecaster.Core.Counts;

/// <summary>
/// Finds a region that is really the sum of the others, such as a country's row among its provinces'. Adding it to them would count
/// everybody twice. The limits are judgements.
/// </summary>
/// <typeparam name="TCell">What the regions are compared in, such as a year.</typeparam>
internal sealed class WholeAmongParts<TCell>
    where TCell : notnull
{
    // A district may be just half of its province for a year or two, so a near miss counts only in this many cells.
    private const int CellsForNearMiss = 3;
    private const double NearMiss = 0.002;

    // A country's total may leave out a territory, or take in people of no province. That is allowed for among this many cells and parts.
    private const int ManyCellsAndParts = 10;
    private const double WideMiss = 0.02;
    private const double LeastShareOfCells = 0.8;

    // Among small counts, one is often the sum of the others by chance.
    private const double LeastProof = 100;

    private readonly Dictionary<TCell, Sums> cells = [];

    public void Add(TCell cell, string region, double value)
    {
        var sums = cells.TryGetValue(cell, out var known) ? known : new(region, value, 0, 0, Unit: 1000);
        var unit = sums.Unit;
        while (unit > 1 && value % unit != 0)
        {
            unit /= 10;
        }

        sums = value > sums.Largest ? sums with { Region = region, Largest = value } : sums;
        cells[cell] = sums with { Sum = sums.Sum + value, Parts = sums.Parts + (value > 0 ? 1 : 0), Unit = unit };
    }

    /// <returns>Null where there is none.</returns>
    public string? Find(int leastCells = 1)
    {
        var telling = cells.Values.Where(one => one.Parts > 2).ToList();
        var allowed = telling.Count(one => one.Parts >= ManyCellsAndParts) >= ManyCellsAndParts ? WideMiss
            : telling.Count >= CellsForNearMiss ? NearMiss
            : 0;
        var fitting = telling.Where(one => one.Miss <= Math.Max(one.Rounding, allowed * one.Largest))
            .GroupBy(one => one.Region).MaxBy(same => same.Count());
        return fitting?.Count() >= Math.Max(leastCells, LeastShareOfCells * telling.Count) && fitting.Sum(one => one.Largest) >= LeastProof
            ? fitting.Key
            : null;
    }

    /// <param name="Region">The one with the largest value.</param>
    /// <param name="Unit">The power of ten that all the values are rounded to.</param>
    private readonly record struct Sums(string Region, double Largest, double Sum, int Parts, double Unit)
    {
        public double Miss => Math.Abs((2 * Largest) - Sum);

        // Each part may be off by half a unit. That must not come to much of the whole, or any three small counts would fit.
        public double Rounding => Math.Min(Parts * Unit / 2, 0.01 * Largest);
    }
}
