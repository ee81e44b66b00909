using Forecaster.Contracts;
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
    private IReadOnlyList<ForecastWarning> warnings = own.Warnings;

    /// <summary>For each kind of warning, how many regions below have it.</summary>
    private List<KeyValuePair<string, int>>? warnedWithin;

    public SeriesForecast Own { get; } = own;

    public Fit? WithParent { get; set; }

    public Fit? WithChildren { get; init; }

    public string? Note { get; init; }

    /// <summary>Whether it is a sum that lacks some region below it, at any depth.</summary>
    public bool IsPartial => WithChildren == Fit.PartialSum;

    public int LastYear => Own.Origin + values.Length;

    private bool IsSum => Own.SeriesIndicator is null;

    public ForecastPoint OwnPoint(int year) => Own.Forecast.Points[Place(year)];

    public void Warn(string kind, string message) => warnings = warnings.With(kind, message);

    /// <summary>Takes on the warnings of the children that its value depends on. They have taken theirs.</summary>
    public void TakeWarnings(IEnumerable<TiedForecast> children) => warnedWithin =
    [
        .. children
            .SelectMany(child => child.warnings.Select(one => KeyValuePair.Create(one.Kind, 1)).Concat(child.warnedWithin ?? []))
            .AggregateBy(one => one.Key, 0, (regions, one) => regions + one.Value),
    ];

    /// <summary>The step up. The children have taken theirs, and their forecasts cover all of this one's years.</summary>
    public void Tie(IReadOnlyList<TiedForecast> children)
    {
        tied = children;
        for (var i = 0; i < values.Length; i++)
        {
            var (below, covariances) = Below(Own.Origin + 1 + i);
            var (sum, variance) = (Apportionment.Sum(below), covariances.Sum());

            // A sum has no counts of its own, and so no say.
            var say = IsSum ? 0 : variance / (variance + (deviations[i] * deviations[i]));
            values[i] = Math.Max(0, sum + (long)Math.Round(say * (values[i] - sum)));

            // Both forecasts rest on the same people, so their average is no surer than they are: the deviations are averaged too.
            deviations[i] = (say * deviations[i]) + ((1 - say) * Math.Sqrt(variance));
        }
    }

    /// <summary>The step down. The parent has taken its own.</summary>
    public void Share()
    {
        for (var i = 0; i < values.Length && tied.Count > 0; i++)
        {
            var year = Own.Origin + 1 + i;
            var (below, covariances) = Below(year);
            foreach (var (child, value) in tied.Zip(Apportionment.ToTotal(below, covariances, values[i])))
            {
                child.values[child.Place(year)] = value;
            }
        }
    }

    /// <summary>The forecast to publish, once both steps are taken.</summary>
    public SeriesForecast ToForecast()
    {
        var forecast = Own.Forecast;
        if (tied.Count > 0 || WithParent is Fit.AddsUp or Fit.PartialSum)
        {
            forecast = forecast with
            {
                Points = [.. forecast.Points.Zip(values, Moved)],
                Groups = forecast.Groups is { Count: > 0 } groups ? MovedGroups(groups) : null,
            };
        }

        return Own with
        {
            Forecast = forecast,
            Reconciliation = new Reconciliation { WithParent = WithParent, WithChildren = WithChildren, Note = Note },
            Warnings = warnedWithin?.Aggregate(warnings, (all, one) => all.With(one.Key, Warning.Within(one.Key, one.Value))) ?? warnings,
        };
    }

    private static double Deviation(ForecastPoint point) =>
        Math.Max((point.Upper80 - point.Lower80) / (2 * IntervalShape.Gaussian.To80), LeastDeviation);

    // The intervals move with the value and keep their widths, which are what the model's coverage was measured on.
    private static ForecastPoint Moved(ForecastPoint own, long value)
    {
        return own with
        {
            Value = value,
            Lower80 = End(own.Lower80),
            Upper80 = End(own.Upper80),
            Lower95 = End(own.Lower95),
            Upper95 = End(own.Upper95),
            Unreconciled = own.Value,
        };

        long End(long end) => Math.Max(0, end - own.Value + value);
    }

    // Sexes and ages follow their total in proportion, so that they still sum to it.
    private List<GroupForecast> MovedGroups(IReadOnlyList<GroupForecast> groups)
    {
        var byYear = values.Select((total, i) =>
        {
            long[] own = [.. groups.Select(group => group.Points[i].Value)];
            return Apportionment.ToTotal(own, Array.ConvertAll(own, value => value + LeastDeviation), total);
        }).ToList();
        return [.. groups.Select((group, g) => group with { Points = [.. group.Points.Select((point, i) => Moved(point, byYear[i][g]))] })];
    }

    private (long[] Values, double[] Covariances) Below(int year) => (
        [.. tied.Select(child => child.values[child.Place(year)])],
        Siblings.CovariancesWithSum([.. tied.Select(child => child.deviations[child.Place(year)])]));

    private int Place(int year) => year - Own.Origin - 1;
}
