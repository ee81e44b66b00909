namespace Forecaster.Core.Demography;

/// <summary>The population that a table's rates lead to, whatever it starts from. The table must have every age.</summary>
internal sealed class StablePopulation
{
    public StablePopulation(AgeTable table, double r)
    {
        // c(a) = b e^(−ra) p(a)
        var weights = table.Rows
            .Select(row => Math.Exp(-r * (row.Age.IsOpen() ? OpenMeanAge(table) : row.Midpoint)) * row.PersonYears)
            .ToList();
        BirthRate = 1 / weights.Sum();
        DeathRate = BirthRate - r;
        Shares = [.. weights.Select(weight => weight * BirthRate)];
    }

    /// <summary>Of all women, for each of the table's rows.</summary>
    public IReadOnlyList<double> Shares { get; }

    public double BirthRate { get; }

    public double DeathRate { get; }

    /// <summary>The number at which the women would settle, over their number now, if fertility went to replacement today.</summary>
    public static double Momentum(AgeTable table)
    {
        // The lasting births are Q at r = 0 with φ / R₀: each group's daughters still to come, over the mean age of childbearing.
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

    // Person-years give survival at the groups' middles. A parabola through its logarithm carries it half a group further.
    private static double SurvivorsAtEnd(AgeRow[] last)
    {
        var alive = Array.ConvertAll(last, row => row.PersonYears / row.Width);
        return alive is [var a, var b, > 0 and var c] && last[0].Width == last[2].Width
            ? Math.Min(c, Math.Exp(((3 * Math.Log(a)) - (10 * Math.Log(b)) + (15 * Math.Log(c))) / 8))
            : alive[^1];
    }
}
