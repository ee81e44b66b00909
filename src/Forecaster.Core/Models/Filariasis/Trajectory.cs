namespace Forecaster.Core.Models.Filariasis;

/// <summary>Solves the filariasis equations from a known initial state, in the district that the rates describe.</summary>
internal static class Trajectory
{
    // Steps this much shorter than the filter's keep the error near one part in a million.
    private const int Refinement = 40;

    /// <summary>The initial state, followed by the state at the end of each year.</summary>
    /// <exception cref="InputException">The start has more of something than the district does.</exception>
    public static IReadOnlyList<Point> From(FilariasisRates rates, Point start, int years)
    {
        var (Nh, Nv) = (rates.People, rates.Mosquitoes);
        if (start.Carriers + start.Chronic > Nh || start.InfectedMosquitoes > Nv)
        {
            throw new InputException(FormattableString.Invariant(
                $"the start must fit in the district, which has {Nh:G7} people (Rh/muH) and {Nv:G7} mosquitoes (Rv/muV)"));
        }

        var year = new FilariasisYear(rates, rates.B, rates.MosquitoesPerPerson);
        var x = new Shares(start.Carriers / Nh, start.Chronic / Nh, Nv > 0 ? start.InfectedMosquitoes / Nv : 0);
        List<Point> points = [start];
        while (points.Count <= years)
        {
            x = year.From(x, Refinement);
            points.Add(new Point(x.Carriers.Value * Nh, x.Chronic.Value * Nh, x.Infected.Value * Nv));
        }

        return points;
    }

    internal readonly record struct Point(double Carriers, double Chronic, double InfectedMosquitoes);
}
