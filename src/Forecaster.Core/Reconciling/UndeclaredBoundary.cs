using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>A change of boundaries that nobody declared, known by children that stop just as others start or swell.</summary>
/// <param name="LeftOut">The side that a sum leaves out, so that nobody is counted twice.</param>
internal sealed record UndeclaredBoundary(int LastOldYear, IReadOnlyList<SeriesNode> LeftOut)
{
    /// <summary>The share by which the people on the two sides may differ, and still be taken for the same.</summary>
    private const double Tolerance = 0.1;

    /// <summary>The share of a sum that a new child must add to be worth a warning.</summary>
    private const double Noticeable = 0.01;

    /// <summary>The most years between two censuses.</summary>
    private const int LongestGap = 10;

    public Warning Warning => new Warning.PartsRedrawn(LastOldYear);

    /// <summary>Earliest first.</summary>
    public static List<UndeclaredBoundary> Among(List<SeriesNode> children) =>
    [
        .. children.Select(child => child.Own.Origin).Distinct().Order().SkipLast(1)
            .Select(year => At(year, children)).OfType<UndeclaredBoundary>(),
    ];

    /// <summary>Whether children with a single count add to the older ones' people, as a mistyped code beside the right one does.</summary>
    public static bool HasGrown(List<SeriesNode> summed)
    {
        var first = summed.Min(child => child.Own.FirstCountedYear);
        var started = summed.FindAll(child => child.Own.FirstCountedYear == child.Own.Origin && child.Own.FirstCountedYear > first);
        var gained = Size(started) + Math.Min(0, summed.Sum(child => Shift(child.Own)));
        return summed[0].Own.Indicator == Indicators.Population && gained > Math.Max(Size(started) / 2, Noticeable * Size(summed));
    }

    private static UndeclaredBoundary? At(int year, List<SeriesNode> children)
    {
        var (stopped, later) = (children.FindAll(child => child.Own.Origin == year), children.FindAll(child => child.Own.Origin > year));
        var started = later.FindAll(child => child.Own.FirstCountedYear == year + 1);
        var (lost, moved) = (Size(stopped), later.Where(child => child.Own.Origin == year + 1).Sum(child => Shift(child.Own)));
        if (started is [])
        {
            // A neighbour may have taken them in. Or the two sides share a year, or lie a census apart.
            var isPeople = stopped[0].Own.Indicator == Indicators.Population;
            var newer = later.FindAll(child => child.Own.FirstCountedYear - year is >= 0 and <= LongestGap);
            return isPeople && Math.Abs(Size(newer) + moved - lost) < Tolerance * lost ? new UndeclaredBoundary(year, stopped) : null;
        }

        // Regions that were cut from siblings that go on have nothing to do with one that is merely late.
        var gained = Size(started) + moved;
        if (gained < Size(started) / 2)
        {
            return null;
        }

        // The old regions cover the whole ground. The new ones take their place once they do so too.
        return new(year, gained >= (1 - Tolerance) * lost ? stopped : started.FindAll(child => child.Own.Origin == year + 1));
    }

    private static double Size(List<SeriesNode> children) =>
        children.Sum(child => child.Own.LastCount ?? child.Own.Forecast.Years[0].Value);

    /// <summary>The last year's change, where it is more than growth.</summary>
    private static double Shift(SeriesForecast forecast) =>
        forecast is { LastCount: { } now, PreviousCount: { } before } && Math.Abs(now - before) > Tolerance * before ? now - before : 0;
}
