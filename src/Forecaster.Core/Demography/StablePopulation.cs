namespace Forecaster.Core.Demography;

/// <summary>
/// Lotka's stable population: the age distribution and crude rates that a table's rates lead to from any start. The table must have every
/// age.
/// </summary>
internal sealed class StablePopulation
{
    public StablePopulation(AgeTable table, double r)
    {
        // The stable age distribution is c(a) = b e^(−ra) p(a), for the birth rate b and the survival p.
        var weights = table.Rows
            .Select(row => Math.Exp(-r * (row.Age.IsOpen() ? OpenMeanAge(table) : row.Midpoint)) * row.PersonYears)
            .ToList();
        BirthRate = 1 / weights.Sum();
        DeathRate = BirthRate - r;
        Shares = [.. weights.Select(weight => weight * BirthRate)];
    }

    /// <summary>The share of all women that is in each of the table's rows.</summary>
    public IReadOnlyList<double> Shares { get; }

    public double BirthRate { get; }

    public double DeathRate { get; }

    /// <summary>
    /// Population momentum (Keyfitz, 1971): the number at which the women would settle if fertility went to replacement level today,
    /// divided by their number now.
    /// </summary>
    public static double Momentum(AgeTable table)
    {
        // The eventual yearly births are the renewal equation's coefficient Q at r = 0, with φ scaled to φ / R₀. That is the sum of each
        // group's future daughters, divided by the mean age of childbearing.
        var phi = new NetMaternity(table);
        var (ahead, daughters) = (phi.NetReproductionRate, 0.0);
        foreach (var row in table.Rows)
        {
            daughters += row.PastBirths * row.Width * (ahead - (row.NetMaternity / 2));
            ahead -= row.NetMaternity;
        }

        return daughters / phi.Moment(1) * table.Rows.Sum(row => row.PersonYears) / table.Rows.Sum(row => row.Women);
    }

    /// <summary>The open group's first age plus the life expectancy there, which is its mean age if its death rate is constant.</summary>
    private static double OpenMeanAge(AgeTable table)
    {
        var open = table.Rows[^1];
        var survivors = table.LifeTable?.Rows[^1].Survivors ?? SurvivorsAtEnd([.. table.Rows.SkipLast(1).TakeLast(3)]);
        return survivors > 0 ? Math.Min(open.Age.First + (open.PersonYears / survivors), Limits.Age) : open.Midpoint;
    }

    // Estimates the survivors at the start of the open group. Person-years give the survival at the midpoints of the three groups before
    // it, and a parabola through their logarithms is extrapolated by half a group.
    private static double SurvivorsAtEnd(AgeRow[] last)
    {
        var alive = Array.ConvertAll(last, row => row.PersonYears / row.Width);
        return alive is [var a, var b, > 0 and var c] && last[0].Width == last[2].Width
            ? Math.Min(c, Math.Exp(((3 * Math.Log(a)) - (10 * Math.Log(b)) + (15 * Math.Log(c))) / 8))
            : alive[^1];
    }
}
