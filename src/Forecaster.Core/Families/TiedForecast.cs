using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Families;

/// <summary>
/// One region's forecast of one indicator, while it is reconciled. On the way up a parent's forecast and the sum of its children's
/// are averaged by their precisions. On the way down the parent's value is shared among the children by their covariances with that sum.
/// For uncorrelated children that is the weighted least-squares solution, in a time that grows with the number of regions.
/// </summary>
internal sealed class TiedForecast(SeriesForecast own)
{
    // A forecast whose interval is a single number still needs a weight.
    private const double LeastDeviation = 0.05;

    private readonly long[] values = [.. own.Forecast.Points.Select(point => point.Value)];
    private readonly double[] deviations = [.. own.Forecast.Points.Select(Deviation)];
    private IReadOnlyList<TiedForecast> tied = [];
    private int tiedYears;
    private IReadOnlyList<ForecastWarning> warnings = own.Warnings;

    /// <summary>For each kind of warning, how many regions below have it.</summary>
    private List<KeyValuePair<string, int>>? warnedWithin;

    /// <summary>For each year. Null where no assumption bears on it from here or below.</summary>
    private Settled[]? settled;

    private IReadOnlyList<Assumed> assumed = [];
    private IndicatorForecast? withAges;

    public SeriesForecast Own { get; } = own;

    /// <summary>Those of the nearest region above that has any, and that it adds up to.</summary>
    public IReadOnlyList<Assumed> AssumedAbove { get; private set; } = [];

    public Fit? WithParent { get; set; }

    public Fit? WithChildren { get; init; }

    public string? Note { get; init; }

    /// <summary>Whether it is a sum that lacks some region below it, at any depth.</summary>
    public bool IsPartial => WithChildren == Fit.PartialSum;

    public int LastYear => Own.Origin + values.Length;

    /// <summary>How many years it would cover if no region within it were late.</summary>
    public int Horizon { get; init; } = own.Forecast.Points.Count;

    private bool IsSum => Own.SeriesIndicator is null;

    public ForecastPoint OwnPoint(int year) => Own.Forecast.Points[Place(year)];

    /// <summary>Its own value without any assumption.</summary>
    public long PlainValue(int year) => (Own.Forecast.Unconditional ?? Own.Forecast).Points[Place(year)].Value;

    public void Warn(string kind, string message) => warnings = warnings.With(kind, message);

    /// <summary>Takes on the warnings of the children that its value depends on. They have taken theirs.</summary>
    public void TakeWarnings(IEnumerable<TiedForecast> children) => warnedWithin =
    [
        .. children
            .SelectMany(child => child.warnings.Select(one => KeyValuePair.Create(one.Kind, 1)).Concat(child.warnedWithin ?? []))
            .AggregateBy(one => one.Key, 0, (regions, one) => regions + one.Value),
    ];

    /// <summary>The step up. The children have taken theirs, and their forecasts start no later than this one.</summary>
    public void Tie(IReadOnlyList<TiedForecast> children)
    {
        (tied, tiedYears) = (children, Math.Min(values.Length, children.Min(child => child.LastYear) - Own.Origin));
        settled = children.Any(child => child.settled is not null) ? [.. values.Select(_ => Settled.Not)] : null;
        for (var i = 0; i < tiedYears; i++)
        {
            var (below, covariances) = Below(Own.Origin + 1 + i);
            var (sum, variance) = (Apportionment.Sum(below), covariances.Sum());

            // A sum has no counts of its own, and so no say.
            var say = IsSum ? 0 : variance / (variance + (deviations[i] * deviations[i]));
            values[i] = Math.Max(0, sum + (long)Math.Round(say * (values[i] - sum)));

            // Both forecasts rest on the same people, so their average is no surer than they are: the deviations are averaged too.
            deviations[i] = (say * deviations[i]) + ((1 - say) * Math.Sqrt(variance));
            if (settled is not null)
            {
                var year = Own.Origin + 1 + i;
                var before = Siblings.DeviationOfSum(children.Select(child => Deviation(child.OwnPoint(year))));
                var after = Siblings.DeviationOfSum(children.Select(child => child.In(year).Left * Deviation(child.OwnPoint(year))));
                settled[i] =
                    new(children.Sum(child => child.In(year).Least), children.All(child => child.In(year).IsFixed), after / before);
                values[i] = settled[i].Within(values[i]);
            }
        }

        // Past its children's shortest horizon, it keeps the shift that it had there.
        for (var i = tiedYears; i < values.Length; i++)
        {
            values[i] = Math.Max(0, values[i] + values[tiedYears - 1] - Own.Forecast.Points[tiedYears - 1].Value);
        }
    }

    /// <summary>Meets the region's own assumptions, once it has taken the step up.</summary>
    public void Assume()
    {
        if (Own.Region.Details.Assumptions is [])
        {
            return;
        }

        assumed = Conditions.Of(Own);
        var (fixedValues, keepsOwn) = (assumed.Where(one => !Assumed.IsRate(one.Indicator)).ToList(), assumed.Any(IsMigration));
        if (fixedValues is [] && !keepsOwn)
        {
            return;
        }

        var growth = Own.Forecast.Points is [.., var before, var last] ? Math.Log((1.0 + last.Value) / (1.0 + before.Value)) : 0;
        var bend = fixedValues is [] ? null : new Bend(fixedValues, Own.Origin, values, growth);
        settled ??= [.. values.Select(_ => Settled.Not)];
        for (var i = 0; i < values.Length; i++)
        {
            // Whatever reconciliation adds counts as migrants, so where those are assumed it may add nothing.
            var exact = bend is null ? Own.Forecast.Points[i].Value : (long?)fixedValues.Find(one => Place(one.Year) == i)?.Value;
            var (value, left) = bend?.At(i) ?? (values[i], 1);
            values[i] = settled[i].Within(exact ?? value);
            settled[i] = exact is null
                ? settled[i] with { Left = settled[i].Left * left }
                : new Settled(values[i], IsFixed: true, bend is null || exact != values[i] ? settled[i].Left : 0);

            // In the other years too it gives way last, or it would follow its siblings and dip to its assumption.
            deviations[i] = LeastDeviation;
            if (exact is not null && exact != values[i])
            {
                Warn(Warning.Conditional, "an assumption cannot be met beside those of the regions within it");
            }
        }

        static bool IsMigration(Assumed one) => one.Indicator == Assumed.NetMigration;
    }

    /// <summary>The step down. The parent has taken its own.</summary>
    public void Share()
    {
        for (var i = 0; i < tiedYears && tied is not []; i++)
        {
            var year = Own.Origin + 1 + i;
            var (below, covariances) = Below(year);

            // What is assumed stays, and the rest is shared.
            var free = Enumerable.Range(0, tied.Count).Where(c => !tied[c].In(year).IsFixed).ToList();
            var shares = Apportionment.ToTotal(
                free.ConvertAll(c => below[c] - tied[c].In(year).Least),
                free.ConvertAll(c => covariances[c]),
                values[i] - tied.Sum(child => child.In(year).Least));
            foreach (var (child, share) in free.Select(c => tied[c]).Zip(shares))
            {
                // A child that goes on past the last year that is shared keeps the shift that it had there.
                var shift = child.In(year).Least + share - child.values[child.Place(year)];
                for (var later = year; later <= (i == tiedYears - 1 ? child.LastYear : year); later++)
                {
                    child.values[child.Place(later)] = child.In(later).Within(child.values[child.Place(later)] + shift);
                }
            }
        }

        foreach (var child in tied)
        {
            child.AssumedAbove = assumed is [] ? AssumedAbove : assumed;
        }
    }

    /// <summary>Frees the children's memory after the step up. Until it is given others, it takes no step down.</summary>
    public void ReleaseChildren() => tied = [];

    /// <param name="twin">The same forecast, as it was after its step up.</param>
    public void ShareAmongChildrenOf(TiedForecast twin)
    {
        tied = twin.tied;
        Share();
        ReleaseChildren();
    }

    /// <summary>Gives a sum its sexes and ages, where all its children have them. They have taken the step down, and this one.</summary>
    public void SumAges()
    {
        if (IsSum && tied is not [] && tied.All(child => (child.withAges ?? child.Own.Forecast).Groups is not null))
        {
            withAges = SummedAges.Of(Moved(), [.. tied.Select(child => child.withAges ?? child.Moved())]);
        }
    }

    /// <summary>The forecast to publish, once all the steps are taken.</summary>
    public SeriesForecast ToForecast() => Own with
    {
        Forecast = withAges ?? Moved(),
        Reconciliation = (WithParent ?? WithChildren) is null
            ? null : new() { WithParent = WithParent, WithChildren = WithChildren, Note = Note },
        Warnings = warnedWithin?.Aggregate(warnings, (all, one) => all.With(one.Key, Warning.Within(one.Key, one.Value))) ?? warnings,
    };

    private static double Deviation(ForecastPoint point) =>
        Math.Max((point.Upper80 - point.Lower80) / (2 * IntervalShape.Gaussian.To80), LeastDeviation);

    private Settled In(int year) => settled?[Place(year)] ?? Settled.Not;

    private IndicatorForecast Moved() => tiedYears > 0 || WithParent is Fit.AddsUp or Fit.PartialSum || settled is not null
        ? Own.Forecast.MovedTo(values, year => In(year).Left)
        : Own.Forecast;

    private (long[] Values, double[] Covariances) Below(int year) => (
        [.. tied.Select(child => child.values[child.Place(year)])],
        Siblings.CovariancesWithSum([.. tied.Select(child => child.deviations[child.Place(year)])]));

    private int Place(int year) => year - Own.Origin - 1;

    /// <summary>What the assumptions of a region, and of those within it, settle of one year.</summary>
    /// <param name="Least">The sum of the values that they fix.</param>
    /// <param name="IsFixed">Whether that is all of it.</param>
    /// <param name="Left">The part of its intervals' width that remains.</param>
    private readonly record struct Settled(long Least, bool IsFixed, double Left)
    {
        public static Settled Not => new(0, false, 1);

        public long Within(long value) => IsFixed ? Least : Math.Max(value, Least);
    }
}
