using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pipeline;

/// <summary>Turns a series' state into its forecasts, with their warnings.</summary>
internal static class SeriesForecaster
{
    /// <summary>First that of the series' own indicator, then those that its model infers.</summary>
    /// <exception cref="InputException">The model lacks an input.</exception>
    public static List<SeriesForecast> Forecast(RegionRecord region, Series series, PipelineSettings settings)
    {
        var joined =
            region.Inheritance is null ? null : Array.FindAll(region.CountsWithInheritance, count => series.Model.Reads(count.Indicator));
        var rates = region.AncestorsRates.Where(one => series.Model.Reads(one.Indicator)).ToList();
        var withRates = rates is [] ? null
            : series.Model.TryAdvance(null, [.. joined ?? region.UsedCounts, .. rates.SelectMany(one => one.Counts)]);
        var inherited = withRates ?? (joined is null ? null : series.Model.TryAdvance(null, joined));

        // A successor may have a forecast from its predecessors' counts where its own are held, or would not do for its model.
        if (series.Counted is not { } counted || (inherited ?? series.State) is not { } state)
        {
            return series.Failure is null ? [] : throw new InputException(series.Failure);
        }

        // The year of a held count is still the origin, so the years up to it are predicted and passed over.
        var (origin, skipped) = (Math.Max(counted.Last, state.Year), Math.Max(0, counted.Last - state.Year));
        var isBreak = joined?.Any(count => count.Year == counted.Flagged && count.Status == MeasurementStatus.Break) == true;
        var warnings = Warnings(region, series.Indicator, isBreak ? null : counted.Flagged);
        var behind = region.Parent is null ? UsualOrigins.BehindStrangers : UsualOrigins.BehindOtherFamilies;
        warnings = settings.Usual.IsStale(series.Indicator, origin, behind) ? [.. warnings, new Warning.Stale()] : warnings;
        var lastPublished = settings.Horizon.LastYear(origin, series.Choice.Horizon);
        var (last, forecasts) = (LastYearNeeded(region, series, origin, lastPublished, settings.Horizon), new List<SeriesForecast>(1));
        var effects = Effects(region.AssumptionContext.Interventions, series, state, last);
        foreach (var made in series.Model.Forecast(state, last - origin + skipped))
        {
            var isDistrict = region.Parent is not null && series.Choice.Kind == AutoModel.Kind;
            var shown =
                (isDistrict ? FarIntervals.Narrowed(made, settings.Constants(made.Indicator).Auto) : made).Between(origin + 1, last);
            shown = withRates is null ? shown : rates.Aggregate(shown, (all, one) => one.Credit(all));
            if (inherited is not null && region.Inheritance?.Predecessors is [_, ..] predecessors)
            {
                shown = shown.With(SeriesForecast.PredecessorsDetail, predecessors);
            }

            var standIn = skipped > 0 ? made.Points[skipped - 1] : null;
            forecasts.Add(new SeriesForecast(region, series.Choice, origin, shown, made.Indicator != series.Indicator)
            {
                SeriesIndicator = series.Indicator,
                IsUnderAuto = series.Choice.Kind == AutoModel.Kind,
                LastPublishedYear = lastPublished,
                FirstCountedYear = joined is null ? counted.First : Limits.FirstYear,
                LastCount = standIn?.Value,
                LastCountMargin = standIn is null ? 0 : standIn.Upper95 - standIn.Lower95,
                HasBorrowedRates = withRates is not null,
                Effect = effects?.GetValueOrDefault(made.Indicator),
                Warnings = warnings,
            });
        }

        return forecasts;
    }

    /// <returns>By indicator. Null where no intervention bears on the series.</returns>
    private static Dictionary<string, InterventionEffect>? Effects(Interventions all, Series series, ModelState state, int lastYear)
    {
        if (all.Changes is [] || series.Model is not IInterventionModel model
            || all.Of(model.Rates, series.Counted!.Value.Last) is not { Changes: [var first, ..] } changes)
        {
            return null;
        }

        var rates = string.Join(" and ", model.Rates.Where(changes.Change));
        var warning = new Warning.Intervenes(series.Choice.Kind.Name, rates, first.Year, model.Caveat(state, changes));
        return model.Effects(state, lastYear - state.Year, changes).GroupBy(one => one.Indicator, one => one.Ratio)
            .ToDictionary(ratios => ratios.Key, ratios => new InterventionEffect(state.Year + 1, [.. ratios], warning));
    }

    // An assumption past the horizon must do just what it would do within it, so the whole family is forecast as far as that.
    private static int LastYearNeeded(RegionRecord region, Series series, int origin, int lastPublished, Horizon horizon)
    {
        var forRates = series.Indicator == Indicators.Population ? Denominators.LastYearNeeded(region, lastPublished, horizon) : 0;
        var assumed = region.AssumptionContext.FurthestYear;
        var last = Math.Max(Math.Max(lastPublished, forRates), assumed - origin <= 2 * Limits.Horizon ? assumed : 0);
        return series.Indicator == Indicators.Population ? VitalEvents.LastYearNeeded(region, last, horizon) : last;
    }

    private static EquatableList<Warning> Warnings(RegionRecord region, string indicator, int? flaggedYear)
    {
        EquatableList<Warning> warnings = [];
        var held = region.HoldDecision.Holds.Count == 0
            ? null
            : region.HoldDecision.Holds.Where(hold => hold.Sent.Indicator == indicator).ToList();
        if (held is [var first, ..])
        {
            warnings = [new Warning.HeldCounts(held.Count, first.Sent.Year, held[^1].Sent.Year)];
        }

        var surprising = flaggedYear ?? (indicator == Indicators.Population ? region.HoldDecision.SuspectYear : null);
        return surprising is { } year ? [.. warnings, new Warning.SurprisingCount(year)] : warnings;
    }
}
