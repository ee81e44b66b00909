using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>A parent without counts of an indicator. Its forecast is the sum of its children's, in the years that they all cover.</summary>
internal static class SummedParent
{
    /// <summary>What a sum gives as its model. No series can be assigned it.</summary>
    public const string Model = "sum";

    private static readonly ModelChoice Sum =
        new(new ModelKind(Model, Version: 0, "", (indicator, _) => new UnavailableModel(indicator, "a sum has no model")), []);

    /// <param name="children">Those that have a forecast of the indicator. There is at least one.</param>
    /// <param name="childRegions">How many children the region has in all.</param>
    public static SeriesNode Of(RegionRecord region, string indicator, List<SeriesNode> children, int childRegions)
    {
        var boundaries = UndeclaredBoundary.Among(children);
        var candidates = children.Except(boundaries.SelectMany(boundary => boundary.LeftOut)).ToList() is [_, ..] rest ? rest : children;
        var origin = Origin(candidates);
        var summed = candidates.FindAll(child => Covers(child, origin));
        var (covered, wanted) = (summed.Min(child => child.LastYear) - origin, region.Find(indicator)?.Choice.Horizon);
        var years = Enumerable.Range(origin + 1, Math.Min(covered, wanted ?? covered));
        var forecast = new IndicatorForecast(indicator, [.. years.Select(year => Add(summed.ConvertAll(child => child.OwnPoint(year))))]);
        var areAllCurrent = summed.TrueForAll(child => child.Own.Origin == origin && child.Own.LastCount is not null);
        var own = new SeriesForecast(region, Sum, origin, forecast, Inferred: true)
        {
            FirstYear = children.Min(child => child.Own.FirstYear),
            LastCount = areAllCurrent ? summed.Sum(child => child.Own.LastCount) : null,
            LastCountMargin = summed.Sum(child => child.Own.LastCountMargin),
        };

        var fit = summed.Count < childRegions || summed.Exists(child => child.IsPartial) ? Fit.PartialSum : Fit.AddsUp;
        var shortest = summed.Min(child => child.Horizon);
        var isCut = shortest < (wanted ?? summed.Max(child => child.Horizon));
        var notes = Notes(summed, candidates.Count, children.Count, childRegions, origin, isCut ? origin + covered : null);
        var parent = new SeriesNode(own) { Fit = new(WithParent: null, fit, notes), Horizon = Math.Min(shortest, wanted ?? shortest) };
        children.ForEach(child => child.SetFitWithParent(Fit.DifferentYears));
        summed.ForEach(child => child.SetFitWithParent(fit));
        BottomUpPass.Combine(parent, summed);

        // A stale child that is left out makes the sum too small, unless others have taken its place.
        candidates.FindAll(child => origin - child.Own.Origin >= UsualOrigins.BehindSiblings)
            .ForEach(child => child.Warn(new Warning.Stale()));
        parent.InheritWarnings(candidates);
        boundaries.ForEach(boundary => parent.Warn(boundary.Warning));
        if (boundaries is [] && UndeclaredBoundary.HasGrown(summed))
        {
            parent.Warn(new Warning.PartAdded());
        }

        if (candidates.Exists(child => child.Own.Origin > origin))
        {
            parent.Warn(new Warning.PartsAhead(origin));
        }

        return parent;
    }

    /// <summary>The sum of some siblings' points for one year.</summary>
    public static ForecastPoint Add(List<ForecastPoint> points)
    {
        var value = Apportionment.Sum(points.Select(point => point.Value));
        return new ForecastPoint(
            points[0].Year,
            value,
            Math.Max(0, value - HalfWidth(point => point.Lower80)),
            value + HalfWidth(point => point.Upper80),
            Math.Max(0, value - HalfWidth(point => point.Lower95)),
            value + HalfWidth(point => point.Upper95))
        {
            Population = points.TrueForAll(point => point.Population is not null) ? points.Sum(point => point.Population) : null,
        };

        long HalfWidth(Func<ForecastPoint, long> end) => (long)Math.Min(
            Math.Round(SiblingErrors.DeviationOfSum(points.Select(point => (double)Math.Abs(end(point) - point.Value)))),
            long.MaxValue / 4);
    }

    // A child that is one year behind is taken to be late, and one that is further behind to have been merged or split.
    private static bool Covers(SeriesNode child, int origin) => origin - child.Own.Origin is 0 or 1 && origin < child.LastYear;

    /// <summary>The latest year with at least half of the largest sum, so that the first child to report does not stand for all.</summary>
    private static int Origin(List<SeriesNode> children)
    {
        var sums = children.Select(child => child.Own.Origin).Distinct().ToDictionary(
            year => year,
            year => Apportionment.Sum(children.Where(one => Covers(one, year)).Select(one => one.UnconditionalValue(year + 1))));
        var largest = sums.Values.Max();
        return sums.Where(sum => 2 * sum.Value >= largest).Max(sum => sum.Key);
    }

    /// <param name="cutIn">The sum's last year, where a short horizon sets it.</param>
    private static EquatableList<FitNote> Notes(
        List<SeriesNode> summed, int candidates, int withForecast, int childRegions, int origin, int? cutIn)
    {
        FitNote.OfChildren[] notes =
        [
            new FitNote.SumLacksForecasts(Share(childRegions - withForecast)),
            new FitNote.SumOmitsOverlap(Share(withForecast - candidates)),
            new FitNote.SumOmitsOtherOrigins(Share(candidates - summed.Count), origin),
            new FitNote.SumOfPartialSums(Share(summed.Count(child => child.IsPartial))),
            new FitNote.SumHasLateChildren(Share(summed.Count(child => child.Own.Origin < origin)), origin - 1),
            new FitNote.SumEndsEarly(Share(summed.Count(child => child.LastYear == cutIn)), cutIn ?? 0),
        ];
        return [.. notes.Where(note => note.Share.Children > 0)];

        ChildShare Share(int children) => new(children, childRegions);
    }
}
