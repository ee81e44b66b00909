using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Holds;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>A parent with a forecast of its own. It is reconciled with its children only where their last counts make up its own.</summary>
internal static class CountedParent
{
    /// <param name="children">Those that have a forecast of the indicator. There is at least one.</param>
    public static SeriesNode Of(SeriesForecast own, List<SeriesNode> children, FamilyConstants constants)
    {
        var current = children.FindAll(child => child.Own.Origin == own.Origin && child.Own.LastCount is not null);
        var (fit, note) = CompareCounts(own, children, current);
        EquatableList<FitNote> notes = note is null ? [] : [note];
        if (fit == Fit.AddsUp && current.Min(child => child.Own.LastPublishedYear) is var last && last < own.LastPublishedYear)
        {
            notes = [.. notes, new FitNote.ShortHorizon(last)];
        }

        var parent = new SeriesNode(own) { Coherence = new(WithParent: null, fit, notes) };
        children.ForEach(child => child.SetFitWithParent(fit == Fit.AddsUp ? Fit.DifferentYears : fit));
        if (fit == Fit.AddsUp)
        {
            current.ForEach(child => child.SetFitWithParent(Fit.AddsUp));
            BottomUpPass.Combine(parent, current, TotalOf(own, constants), constants);
            parent.InheritWarnings(current);
        }

        foreach (var child in children.Where(child => IsFarLarger(child.Own, own)))
        {
            child.Warn(new Warning.LargerThanParent());
            parent.Warn(new Warning.SmallerThanChild());
        }

        UndeclaredBoundary.Among(children).ForEach(boundary => parent.Warn(boundary.Warning));
        return parent;
    }

    // Under auto, a total is forecast alike whether the parent counts it or it is summed.
    private static TotalForecast TotalOf(SeriesForecast own, FamilyConstants constants) => own switch
    {
        { IsUnderAuto: false } => new(own.Forecast.WithoutParameters ?? own.Forecast),
        { Indicator: not Indicators.Population } => TotalForecast.OfHistory(own, constants) ?? new(own.Forecast),
        { Region.Parent: null } => new(FarIntervals.Narrowed(own.Forecast, constants.Auto)),
        _ => new(own.Forecast),
    };

    // A series that has always been in the wrong units never jumps, so no count of it is held. It may be either region's, so both are
    // warned.
    private static bool IsFarLarger(SeriesForecast child, SeriesForecast parent) =>
        parent.Indicator == Indicators.Population && child.LastCount is { } part && parent.LastCount is { } whole && part > whole
        && JumpThresholds.IsLarge(new(Indicators.Population, child.Origin, part), new(Indicators.Population, parent.Origin, whole));

    /// <param name="current">The children whose last count is of the parent's year.</param>
    private static (Fit Fit, FitNote? Note) CompareCounts(SeriesForecast own, List<SeriesNode> children, List<SeriesNode> current)
    {
        if (own.LastCount is not { } count || children.Exists(child => child.Own is { LastCount: null, IsSum: false }))
        {
            return (Fit.NotCovered, new FitNote.NoCountToCompare());
        }

        var sum = current.Sum(child => child.Own.LastCount!.Value);
        var gap = Math.Abs(sum - count) - (own.LastCountMargin + current.Sum(child => child.Own.LastCountMargin));
        var others = new ChildShare(children.Count - current.Count, children.Count);
        if (others.Children > 0)
        {
            // Regions that were merged or split end early, and then the others make up the parent exactly.
            return current.Count > 0 && gap < 0.5 && children.Count(child => child.Own.Origin < own.Origin) == others.Children
                ? (Fit.AddsUp, new FitNote.EndedEarlier(others, own.Origin))
                : (Fit.DifferentYears, new FitNote.OtherOrigins(others, own.Origin));
        }

        return gap < 0.5
            ? (Fit.AddsUp, null)
            : (gap <= Limits.RoundingOfTotals * count ? Fit.AddsUp : Fit.NotCovered, new FitNote.CountsDiffer(own.Origin, sum, count));
    }
}
