using System.Globalization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.History;

/// <summary>A child's forecast at the times of two versions of its parent's. Null where it was no part of the sum.</summary>
internal sealed record ChildChange(string Region, ForecastPublished? Before, ForecastPublished? After);

/// <summary>
/// Walks from one version of a forecast to another, one cause at a time: the counts year by year, then the model, the siblings
/// and reconciliation. A cause's effect is how far it moves the forecast from where the causes before it left it,
/// so the effects sum to the whole.
/// </summary>
internal sealed class Explainer
{
    private readonly ForecastVersion from;
    private readonly ForecastVersion to;
    private readonly List<ChangePart> parts = [];
    private readonly List<ExplainedYear> years = [];

    /// <summary>For each of the years, what each stage of the pipeline made of the two versions.</summary>
    private readonly List<(StageRecord From, StageRecord To)> stages = [];
    private long[] reached = [];

    private Explainer(ForecastVersion from, ForecastVersion to) => (this.from, this.to) = (from, to);

    private string Indicator => to.Forecast.Indicator;

    /// <param name="children">Needed only where both versions are sums.</param>
    public static Explanation Explain(ForecastVersion from, ForecastVersion to, CountRecord counts, IEnumerable<ChildChange> children)
    {
        var explainer = new Explainer(from, to);
        explainer.Walk(counts, children);
        return new Explanation(to.Forecast.Region, to.Forecast.Indicator, from.Describe(), to.Describe(), explainer.years, explainer.parts)
        {
            Note = explainer.years.Count > 0 ? null
                : from.Forecast.Points.Count == 0 ? $"version {from.Forecast.Version} is a retraction"
                : to.Forecast.Points.Count == 0 ? $"version {to.Forecast.Version} is a retraction"
                : "the two versions have no year in common",
        };
    }

    /// <summary>A year past a version's last: its model's value, with what siblings and assumptions added in that last one.</summary>
    private static StageRecord Extended(long value, StageRecord last)
    {
        var pooled = Math.Max((long)Math.Round((1.0 + value) * (1.0 + last.Pooled) / (1.0 + last.Base)) - 1, 0);
        return new(Base: value, pooled, Reconciled: pooled, Published: Math.Max(pooled + last.AssumptionEffect, 0));
    }

    /// <summary>What its model had from other regions, or null.</summary>
    private static string? Inherited(ForecastVersion version) =>
        version.Forecast.Details?.ContainsKey(SeriesForecast.PredecessorsDetail) == true ? "the growth of its predecessors"
        : version.HasBorrowedRates ? "the rates of a region above it"
        : null;

    private static string Name(ForecastVersion version) => $"{version.Forecast.Model} {version.Parameters}".TrimEnd();

    private static double? Value(Count[] counts) =>
        counts.Length == 1 ? counts[0].Value : counts.Length == 0 ? null : new YearCounts(counts).Total(counts[0].Indicator)?.Value;

    private static ChangePart Describe(string indicator, int year, Count[] before, Count[] after)
    {
        var (cause, what) = before.Length == 0 ? (Cause.NewCount, $"new count{Text(": ", Value(after))}")
            : after.Length == 0 ? (Cause.Withdrawal, $"withdrawn{Text(", was ", Value(before))}")
            : Value(before) == Value(after) ? (Cause.Revision, "revised in its groups, status or standard error")
            : (Cause.Revision, $"revised{Text(" from ", Value(before))}{Text(" to ", Value(after))}");
        return new ChangePart(cause, $"{indicator} {year} {what}", [])
        {
            Indicator = indicator,
            Year = year,
            Before = Value(before),
            After = Value(after),
        };

        static string Text(string lead, double? value) =>
            value is null ? "" : string.Create(CultureInfo.InvariantCulture, $"{lead}{value}");
    }

    private void Walk(CountRecord record, IEnumerable<ChildChange> children)
    {
        if (from.Forecast.Points.Count == 0 || to.Forecast.Points is not [.., var last])
        {
            return;
        }

        var model = from.SetUpModel();
        var replayed = model?.TryForecast(model.TryAdvance(null, record.UsedAt(from.RegionVersion)), Indicator, last.Year)?.Points ?? [];
        foreach (var point in to.Forecast.Points)
        {
            var published = from.PointFor(point.Year);
            var carried = replayed.FirstOrDefault(one => one.Year == point.Year);
            if (published is not null || carried is not null)
            {
                var was = published is null
                    ? Extended(carried!.Value, StageRecord.Of(from.Forecast.Points[^1]))
                    : StageRecord.Of(published);
                stages.Add((was, StageRecord.Of(point)));
                years.Add(new ExplainedYear(point.Year, was.Published, point.Value, point.Value - was.Published, published is null));
            }
        }

        if (years.Count == 0)
        {
            return;
        }

        if (model is null && to.SeriesIndicator is null)
        {
            WalkChildren(children);
            return;
        }

        // From here on the walk is among the values of the series alone. What is left at the end is other regions'.
        reached = [.. stages.Select(pair => pair.From.Base)];
        var apart = Inherited(from) is { } inherited ? $"setting aside {inherited}" : $"a newer release of {from.Forecast.Model}";
        MoveIfChanged(Cause.Model, apart, Values(replayed));
        if (model is not null)
        {
            WalkCounts(model, record);
        }

        long[] own = [.. stages.Select(pair => pair.To.Base)];
        if (Name(from) != Name(to))
        {
            Move(new ChangePart(Cause.Model, $"model changed from {Name(from)} to {Name(to)}", []), own);
        }

        var other = Inherited(to) ?? $"another series or release of {to.Forecast.Model}";
        MoveIfChanged(Cause.Model, other, own);
        var drawn = ChangeIn(stage => stage.PoolingEffect);
        AddIfAny(new ChangePart(Cause.Reconciliation, "the trend that it shares with its siblings", drawn) { Siblings = true });
        AddAssumptionsAndReconciliation();
    }

    private long[] ChangeIn(Func<StageRecord, long> effect) => [.. stages.Select(pair => effect(pair.To) - effect(pair.From))];

    private void AddAssumptionsAndReconciliation()
    {
        var stated = to.Forecast.Warnings.FirstOrDefault(warning => warning.Kind == WarningKind.Conditional)?.Message;
        var assumed = ChangeIn(stage => stage.AssumptionEffect);
        var description = stated is null ? "assumptions that have ended" : $"assumptions, old and new; now {stated}";
        AddIfAny(new ChangePart(Cause.Model, description, assumed) { Assumptions = true });
        var reconciled = ChangeIn(stage => stage.ReconciliationEffect);
        AddIfAny(new ChangePart(Cause.Reconciliation, "reconciliation with the regions above and below", reconciled));
    }

    private void AddIfAny(ChangePart part)
    {
        if (part.Effects.Any(effect => effect != 0))
        {
            parts.Add(part);
        }
    }

    private void WalkCounts(Model model, CountRecord record)
    {
        var counts = record.UsedAt(from.RegionVersion);
        var (old, fresh) = (ByYear(counts), ByYear(record.UsedAt(to.RegionVersion)));
        var (oldSent, freshSent) = (ByYear(record.At(from.RegionVersion)), ByYear(record.At(to.RegionVersion)));
        ModelState? settled = null;
        var steps = old.Concat(fresh).Concat(oldSent).Concat(freshSent).Select(group => group.Key).Distinct();
        foreach (var (year, indicator) in steps.OrderBy(step => step.Year).ThenBy(step => step.Indicator, StringComparer.Ordinal))
        {
            var (was, now) = (old[(year, indicator)].ToArray(), fresh[(year, indicator)].ToArray());
            var (wasSent, nowSent) = (oldSent[(year, indicator)].ToArray(), freshSent[(year, indicator)].ToArray());
            if (was.SequenceEqual(now) && wasSent.SequenceEqual(nowSent))
            {
                continue;
            }

            counts.RemoveAll(count => count.Year == year && count.Indicator == indicator);
            counts.AddRange(now);

            // No later step touches the years before this one, so they are taken in once.
            settled = model.TryAdvance(settled, counts.Where(count => count.Year < year));
            var forecast = model.TryForecast(model.TryAdvance(settled, counts), Indicator, years[^1].Year);

            // Where the same counts stand, a hold has begun or ended.
            var part = wasSent.SequenceEqual(nowSent) ? Describe(indicator, year, was, now) : Describe(indicator, year, wasSent, nowSent);
            part = now.SequenceEqual(nowSent) ? part : part with { Description = $"{part.Description}, held", Held = true };

            // Counts that give no forecast by themselves move nothing. Their effect comes with the step that completes them.
            Move(part, Values(forecast?.Points ?? []) ?? reached);
        }

        ILookup<(int Year, string Indicator), Count> ByYear(List<Count> all) => all
            .Where(count => model.Reads(count.Indicator))
            .Order(Count.CellOrder)
            .ToLookup(count => (count.Year, count.Indicator));
    }

    private void WalkChildren(IEnumerable<ChildChange> children)
    {
        reached = [.. years.Select(year => year.From)];
        foreach (var child in children)
        {
            var (was, now) = (OwnValues(child.Before), OwnValues(child.After));
            if (!was.SequenceEqual(now))
            {
                var what = child.Before is null ? "joined the sum" : child.After is null ? "left the sum" : "changed";
                var part = new ChangePart(Cause.Child, $"the forecast of {child.Region} {what}", []) { Region = child.Region };
                part = part with { Name = (child.After ?? child.Before)?.Name };
                Move(part, [.. reached.Select((value, i) => value + now[i] - was[i])]);
            }
        }

        // A sum's unreconciled value is that of its children's, so the rest of that change is from children not listed.
        long[] own = [.. stages.Select(pair => pair.From.Published + pair.To.Pooled - pair.From.Pooled)];
        MoveIfChanged(Cause.Child, "regions that are no longer its children, or that the reader may not see", own);
        AddAssumptionsAndReconciliation();

        long[] OwnValues(ForecastPublished? forecast) =>
        [
            .. years.Select(year =>
                forecast?.Points.FirstOrDefault(point => point.Year == year.Year) is { } point ? StageRecord.Of(point).Pooled : 0),
        ];
    }

    private long[]? Values(IReadOnlyList<ForecastPoint> points) =>
        points.Where(point => years.Exists(year => year.Year == point.Year)).Select(point => point.Value).ToArray() is var values
        && values.Length == years.Count ? values : null;

    private void MoveIfChanged(Cause cause, string description, long[]? values)
    {
        if (values?.SequenceEqual(reached) == false)
        {
            Move(new ChangePart(cause, description, []), values);
        }
    }

    private void Move(ChangePart part, long[] values)
    {
        parts.Add(part with { Effects = [.. values.Zip(reached, (next, last) => next - last)] });
        reached = values;
    }
}
