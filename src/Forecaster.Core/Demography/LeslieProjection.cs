using Forecaster.Core.Counts;

namespace Forecaster.Core.Demography;

/// <summary>
/// The cohort-component projection of a closed population of women at fixed rates (Leslie, 1945), as set out by Preston, Heuveline and
/// Guillot (2001). Each step is as long as an age group is wide. The table must have women of every age.
/// </summary>
internal sealed class LeslieProjection
{
    private readonly int step;
    private readonly AgeRow[] rows;

    public LeslieProjection(AgeTable table)
    {
        step = table.Step;

        // Everybody must move up one group in a step, so 0 and 1-4 become 0-4.
        rows = [.. table.Rows.GroupBy(row => row.Age.First / step).Select(parts => Join([.. parts]))];
    }

    public IReadOnlyList<AgeGroup> Ages => [.. rows.Select(row => row.Age)];

    /// <summary>The women in each of the <see cref="Ages"/>, now and after each step, without end.</summary>
    public IEnumerable<(int Year, IReadOnlyList<double> Women)> Steps()
    {
        var women = Array.ConvertAll(rows, row => row.Women);
        for (var year = 0; ; year += step)
        {
            yield return (year, women);
            women = Next(women);
        }
    }

    private static double Ratio(double later, double earlier) => earlier > 0 ? later / earlier : 0;

    private AgeRow Join(AgeRow[] parts)
    {
        var personYears = parts.Sum(part => part.PersonYears);
        var maternity = Ratio(parts.Sum(part => part.NetMaternity), personYears);
        return new AgeRow(
            new AgeGroup(parts[0].Age.First, parts[^1].Age.Last), step, personYears, maternity, parts.Sum(part => part.Women));
    }

    private double[] Next(double[] women)
    {
        var next = new double[women.Length];
        for (var i = 1; i < next.Length - 1; i++)
        {
            next[i] = women[i - 1] * Ratio(rows[i].PersonYears, rows[i - 1].PersonYears);
        }

        // The last two groups both survive into the open one, at T(x) / T(x − n).
        next[^1] = (women[^2] + women[^1]) * Ratio(rows[^1].PersonYears, rows[^2].PersonYears + rows[^1].PersonYears);

        // The yearly births come from the mean of the women at the start and the end of the step. Multiplying by the first group's
        // person-years gives the girls who are born during the step and alive at its end.
        next[0] = rows[0].PersonYears * rows.Select((row, i) => row.Maternity * (women[i] + next[i]) / 2).Sum();
        return next;
    }
}
