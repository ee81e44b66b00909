using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// A parent without counts of an indicator. It is forecast from its children's forecasts and their summed counts, in the years that they
/// all cover.
/// </summary>
internal static class SummedParent
{
    /// <summary>What a sum gives as its model. No series can be assigned it.</summary>
    public const string Model = "sum";

    private static readonly ModelChoice Sum =
        new(new ModelKind(Model, Version: 0, "", (indicator, _) => new UnavailableModel(indicator, "a sum has no model")), []);

    /// <param name="children">Those that have a forecast of the indicator. There is at least one.</param>
    /// <param name="childRegions">How many children the region has in all.</param>
    public static SeriesNode Of(
        RegionRecord region, string indicator, List<SeriesNode> children, int childRegions, FamilyConstants constants)
    {
        var distinct = children.FindAll(child => child.Own.Overlap is null) is [_, ..] some ? some : children;
        var whole = SumOfSiblings(distinct);
        distinct = whole is null ? distinct : distinct.FindAll(child => child != whole);
        var boundaries = UndeclaredBoundary.Among(distinct);
        var candidates = distinct.Except(boundaries.SelectMany(boundary => boundary.LeftOut)).ToList() is [_, ..] rest ? rest : distinct;
        var origin = Origin(candidates);
        var summed = candidates.FindAll(child => Covers(child, origin));
        var (covered, wanted) = (summed.Min(child => child.Own.LastPublishedYear) - origin, region.Find(indicator)?.Choice.Horizon);
        var own = Unreconciled(region, indicator, summed, origin) with
        {
            FirstCountedYear = children.Min(child => child.Own.FirstCountedYear),
            LastPublishedYear = origin + Math.Min(covered, wanted ?? covered),
        };

        var fit = summed.Count < childRegions || summed.Exists(child => child.IsPartial) ? Fit.PartialSum : Fit.AddsUp;
        var shortest = summed.Min(child => child.Horizon);
        var isCut = shortest < (wanted ?? summed.Max(child => child.Horizon));
        var notes = Notes(summed, candidates.Count, children.Count, childRegions, origin, isCut ? origin + covered : null);
        var parent =
            new SeriesNode(own) { Coherence = new(WithParent: null, fit, notes), Horizon = Math.Min(shortest, wanted ?? shortest) };
        children.ForEach(child => child.SetFitWithParent(Fit.DifferentYears));
        summed.ForEach(child => child.SetFitWithParent(fit));

        // An only child is its own total. And the forecast of the summed counts would undo the settings of a child's own model.
        BottomUpPass.Combine(
            parent, summed, summed.Count > 1 && own.IsUnderAuto ? TotalForecast.OfHistory(own, constants) : null, constants);

        // A stale child that is left out makes the sum too small, unless others have taken its place.
        candidates.FindAll(child => origin - child.Own.Origin >= UsualOrigins.BehindSiblings)
            .ForEach(child => child.Warn(new Warning.Stale()));
        parent.InheritWarnings(candidates);
        children.Select(child => child.Own.Overlap).OfType<Warning>().ToList().ForEach(parent.Warn);
        boundaries.ForEach(boundary => parent.Warn(boundary.Warning));
        if (whole is not null)
        {
            parent.Warn(new Warning.PartIsWhole());
        }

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

    /// <summary>The child whose counts are the sum of the others' year after year. Null where there is none.</summary>
    private static SeriesNode? SumOfSiblings(List<SeriesNode> children)
    {
        // Nearly every family is ruled out at once, since such a child has about half of all.
        const double LeastShare = 0.3;
        var sizes = children.ConvertAll(child => child.Own.History is [.., var last] ? last.Value : 0);
        if (children.Count < 3 || sizes.Max() <= LeastShare * sizes.Sum())
        {
            return null;
        }

        // Only the years that the largest has, so that one whose counts start or stop apart from the others' is still found.
        var (search, largest) = (new WholeAmongParts<short>(), children[sizes.IndexOf(sizes.Max())]);
        var years = largest.Own.History.Select(total => total.Year).ToHashSet();
        foreach (var child in children)
        {
            foreach (var total in child.Own.History.Where(total => years.Contains(total.Year)))
            {
                search.Add(total.Year, child.Own.Region.Key, total.Value);
            }
        }

        return search.Find(leastCells: 2) == largest.Own.Region.Key ? largest : null;
    }

    /// <summary>The sum before any pass: its record of the children's own values and people. The passes give it its distribution.</summary>
    private static SeriesForecast Unreconciled(RegionRecord region, string indicator, List<SeriesNode> summed, int origin)
    {
        var years = Enumerable.Range(origin + 1, summed.Min(child => child.LastYear) - origin).Select(year =>
        {
            var (whole, people) = (0L, (long?)0);
            foreach (var child in summed)
            {
                (whole, people) = (Apportionment.Add(whole, child.Unreconciled(year).Whole), people + child.Unreconciled(year).Population);
            }

            return new YearForecast(Distribution.Exactly(whole)) { Population = people };
        });
        var areAllCurrent = summed.TrueForAll(child => child.Own.Origin == origin && child.Own.LastCount is not null);
        var histories = summed.ConvertAll(child => child.Own.History);
        return new SeriesForecast(region, Sum, origin, new(indicator, origin + 1, [.. years]), Inferred: true)
        {
            LastCount = areAllCurrent ? summed.Sum(child => child.Own.LastCount) : null,
            LastCountMargin = summed.Sum(child => child.Own.LastCountMargin),
            History = histories.Exists(history => history is []) ? [] : HistoryOfSum.Of(histories, summed.Select(StandIn), origin),
            IsUnderAuto = summed.TrueForAll(child => child.Own.IsUnderAuto),
        };

        // A late child has a forecast for the origin year, and one whose count is held has a prediction in its place.
        double StandIn(SeriesNode child) =>
            child.Own.Origin < origin ? child.Unreconciled(origin).Value : child.Own.LastCount ?? child.Unreconciled(origin + 1).Value;
    }

    // A child that is one year behind is taken to be late, and one that is further behind to have been merged or split.
    private static bool Covers(SeriesNode child, int origin) => origin - child.Own.Origin is 0 or 1 && origin < child.Own.LastPublishedYear;

    /// <summary>The latest year with at least half of the largest sum, so that the first child to report does not stand for all.</summary>
    private static int Origin(List<SeriesNode> children)
    {
        var sums = children.Select(child => child.Own.Origin).Distinct().ToDictionary(
            year => year,
            year => Apportionment.Sum(children.Where(one => Covers(one, year)).Select(one => one.Unreconciled(year + 1).Whole)));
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
            new FitNote.SumEndsEarly(Share(summed.Count(child => child.Own.LastPublishedYear == cutIn)), cutIn ?? 0),
        ];
        return [.. notes.Where(note => note.Share.Children > 0)];

        ChildShare Share(int children) => new(children, childRegions);
    }
}
