using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>A parent with a forecast of its own. It is tied to its children only where their last counts make up its own.</summary>
internal static partial class CountedParent
{
    /// <summary>The share of the parent's count by which its children's may miss it, since offices round their figures.</summary>
    public const double Rounding = 0.001;

    /// <param name="children">Those that have a forecast of the indicator. There is at least one.</param>
    public static TiedForecast Of(SeriesForecast own, List<TiedForecast> children)
    {
        var level = children.FindAll(child => child.Own.Origin == own.Origin && child.Own.LastCount is not null);
        var (fit, note) = Judge(own, children, level);
        if (fit == Fit.AddsUp && level.Min(child => child.LastYear) is var last && last < own.Forecast.Points[^1].Year)
        {
            note = $"{note}{(note is null ? "" : "; ")}a child is forecast only to {last}, so they add up only until then";
        }

        var forecast = new TiedForecast(own) { WithChildren = fit, Note = note };
        children.ForEach(child => child.WithParent = fit == Fit.AddsUp ? Fit.DifferentYears : fit);
        if (fit == Fit.AddsUp)
        {
            level.ForEach(child => child.WithParent = Fit.AddsUp);
            forecast.Tie(level);
            forecast.TakeWarnings(level);
        }

        foreach (var child in children.Where(child => IsFarLarger(child.Own, own)))
        {
            child.Warn(Warning.Flagged, "it has far more people than its parent's own count");
            forecast.Warn(Warning.Flagged, "a region within it has far more people than its own count");
        }

        Boundary.Among(children).ForEach(boundary => forecast.Warn(Warning.Boundary, boundary.Message));
        return forecast;
    }

    /// <summary>The forecast for a reader who may have no right to its children's counts. Stored notes have their sum.</summary>
    public static ForecastPublished WithoutChildrensSum(ForecastPublished forecast) =>
        forecast.Reconciliation is { Note: { } note } fit
            ? forecast with { Reconciliation = fit with { Note = ChildrensSum().Replace(note, "do not sum to the region's") } }
            : forecast;

    // A whole history that first came in other units has no leap to be held for. Nothing says which of the two is wrong.
    private static bool IsFarLarger(SeriesForecast child, SeriesForecast parent) =>
        parent.Forecast.Indicator == Indicators.Population && child.LastCount is { } part && parent.LastCount is { } whole && part > whole
        && JumpThresholds.IsLarge(new(Indicators.Population, child.Origin, part), new(Indicators.Population, parent.Origin, whole));

    /// <param name="level">The children whose last count is of the parent's year.</param>
    private static (Fit Fit, string? Note) Judge(SeriesForecast own, List<TiedForecast> children, List<TiedForecast> level)
    {
        if (own.LastCount is not { } count || children.Exists(child => child.Own is { LastCount: null, SeriesIndicator: not null }))
        {
            return (Fit.NotCovered, "the region or a child has no count of its whole in its last year, so they cannot be compared");
        }

        var sum = level.Sum(child => child.Own.LastCount!.Value);
        var slack = own.Slack + level.Sum(child => child.Own.Slack);
        var (gap, others) = (Math.Abs(sum - count) - slack, children.Count - level.Count);
        if (others > 0)
        {
            // Regions that were merged or split end early, and then the others make up the parent exactly.
            return level.Count > 0 && gap < 0.5 && children.Count(child => child.Own.Origin < own.Origin) == others
                ? (Fit.AddsUp, $"leaves out {others} of {children.Count} children, whose counts end before {own.Origin}")
                : (Fit.DifferentYears, $"the counts of {others} of {children.Count} children do not end in {own.Origin}");
        }

        var note = gap < 0.5
            ? null
            : FormattableString.Invariant($"the children's counts for {own.Origin} sum to {sum:0}, and the region's is {count:0}");
        return (note is null || gap <= Rounding * count ? Fit.AddsUp : Fit.NotCovered, note);
    }

    [GeneratedRegex(@"sum to \d+, and the region's is \d+")]
    private static partial Regex ChildrensSum();
}
