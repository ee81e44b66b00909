using Forecaster.Contracts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>A parent without counts of an indicator. Its forecast is the sum of its children's, in the years that they all cover.</summary>
internal static class SummedParent
{
    /// <summary>What a sum gives as its model. No series can be assigned it.</summary>
    public const string Model = "sum";

    private static readonly ModelChoice Sum =
        new(new ModelKind(Model, Version: 0, "", (indicator, _) => new UnavailableModel(indicator, "a sum has no model")), []);

    /// <param name="children">Those that have a forecast of the indicator. There is at least one.</param>
    /// <param name="childRegions">How many children the region has in all.</param>
    public static TiedForecast Of(RegionRecord region, string indicator, List<TiedForecast> children, int childRegions)
    {
        var boundaries = Boundary.Among(children);
        var candidates = children.Except(boundaries.SelectMany(boundary => boundary.LeftOut)).ToList() is [_, ..] rest ? rest : children;
        var origin = Origin(candidates);
        var summed = candidates.FindAll(child => Covers(child, origin));
        var (covered, wanted) = (summed.Min(child => child.LastYear) - origin, region.Find(indicator)?.Choice.Horizon);
        var years = Enumerable.Range(origin + 1, Math.Min(covered, wanted ?? covered));
        var forecast = new IndicatorForecast(indicator, [.. years.Select(year => Add(summed.ConvertAll(child => child.OwnPoint(year))))]);
        var isLevel = summed.TrueForAll(child => child.Own.Origin == origin && child.Own.LastCount is not null);
        var own = new SeriesForecast(region, Sum, origin, forecast, Inferred: true)
        {
            FirstYear = children.Min(child => child.Own.FirstYear),
            LastCount = isLevel ? summed.Sum(child => child.Own.LastCount) : null,
            Slack = summed.Sum(child => child.Own.Slack),
        };

        var fit = summed.Count < childRegions || summed.Exists(child => child.IsPartial) ? Fit.PartialSum : Fit.AddsUp;
        var shortest = summed.Min(child => child.Horizon);
        var isCut = shortest < (wanted ?? summed.Max(child => child.Horizon));
        var note = Note(summed, candidates.Count, children.Count, childRegions, origin, isCut ? origin + covered : null);
        var tied = new TiedForecast(own) { WithChildren = fit, Note = note, Horizon = Math.Min(shortest, wanted ?? shortest) };
        children.ForEach(child => child.WithParent = Fit.DifferentYears);
        summed.ForEach(child => child.WithParent = fit);
        tied.Tie(summed);

        // A stale child that is left out makes the sum too small, unless others have taken its place.
        candidates.FindAll(child => origin - child.Own.Origin >= UsualOrigins.BehindSiblings)
            .ForEach(child => child.Warn(Warning.Stale, UsualOrigins.Message));
        tied.TakeWarnings(candidates);
        boundaries.ForEach(boundary => tied.Warn(Warning.Boundary, boundary.Message));
        if (boundaries is [] && Boundary.HasGrown(summed))
        {
            tied.Warn(Warning.Boundary, "a part has its first count and no other has made room for it, so people may be counted twice");
        }

        if (candidates.Exists(child => child.Own.Origin > origin))
        {
            tied.Warn(Warning.Partial, $"it leaves out parts whose counts go past {origin}, as with a mistyped year");
        }

        return tied;
    }

    /// <summary>The sum of some siblings' points for one year.</summary>
    public static ForecastPoint Add(List<ForecastPoint> points)
    {
        var value = Apportionment.Sum(points.Select(point => point.Value));
        return new ForecastPoint(
            points[0].Year,
            value,
            Math.Max(0, value - Reach(point => point.Lower80)),
            value + Reach(point => point.Upper80),
            Math.Max(0, value - Reach(point => point.Lower95)),
            value + Reach(point => point.Upper95))
        {
            Population = points.TrueForAll(point => point.Population is not null) ? points.Sum(point => point.Population) : null,
        };

        long Reach(Func<ForecastPoint, long> end) => (long)Math.Min(
            Math.Round(Siblings.DeviationOfSum(points.Select(point => (double)Math.Abs(end(point) - point.Value)))), long.MaxValue / 4);
    }

    // A child that is one year behind is taken to be late, and one that is further behind to have been merged or split.
    private static bool Covers(TiedForecast child, int origin) => origin - child.Own.Origin is 0 or 1 && origin < child.LastYear;

    /// <summary>The latest year with at least half of the largest sum, so that the first child to report does not stand for all.</summary>
    private static int Origin(List<TiedForecast> children)
    {
        var sums = children.Select(child => child.Own.Origin).Distinct().ToDictionary(
            year => year,
            year => Apportionment.Sum(children.Where(child => Covers(child, year)).Select(child => child.PlainValue(year + 1))));
        var largest = sums.Values.Max();
        return sums.Where(sum => 2 * sum.Value >= largest).Max(sum => sum.Key);
    }

    /// <param name="cutIn">The sum's last year, where a short horizon sets it.</param>
    private static string? Note(List<TiedForecast> summed, int candidates, int withForecast, int childRegions, int origin, int? cutIn)
    {
        (int Children, string What)[] findings =
        [
            (childRegions - withForecast, "left out for lack of a forecast"),
            (withForecast - candidates, "left out as others seem to cover the same ground"),
            (candidates - summed.Count, $"left out as their counts do not end in {origin}"),
            (summed.Count(child => child.IsPartial), "only partly summed"),
            (summed.Count(child => child.Own.Origin < origin), $"last counted in {origin - 1}, so the sum ends a year early"),
            (summed.Count(child => child.LastYear == cutIn), $"forecast only to {cutIn}, so the sum ends there"),
        ];
        var notes = findings.Where(one => one.Children > 0).Select(one => $"{one.Children} of {childRegions} children {one.What}");
        return string.Join("; ", notes) is { Length: > 0 } note ? note : null;
    }
}
