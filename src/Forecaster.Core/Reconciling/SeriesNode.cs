using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>
/// One region's forecast of one indicator while it is reconciled. <see cref="BottomUpPass"/>, <see cref="AssumedValues"/> and
/// <see cref="TopDownPass"/> change it in that order.
/// </summary>
internal sealed class SeriesNode(SeriesForecast own)
{
    /// <summary>A forecast whose interval is a single number still needs a weight.</summary>
    public const double LeastDeviation = 0.05;

    private readonly NodeYear[] years = [.. own.Forecast.Points.Select(point => new NodeYear(point.Value, DeviationOf(point)))];
    private EquatableList<Warning> warnings = own.Warnings;

    /// <summary>For each kind of warning, how many regions below have it.</summary>
    private List<KeyValuePair<string, int>>? warnedWithin;

    /// <summary>The forecast as it came in, before any pass.</summary>
    public SeriesForecast Own { get; } = own;

    /// <summary>The children's forecasts that add up to it.</summary>
    public IReadOnlyList<SeriesNode> Parts { get; set; } = [];

    /// <summary>The last year that it and all its parts cover. It is the origin where it has no parts.</summary>
    public int LastSharedYear { get; set; } = own.Origin;

    /// <summary>Whether an assumption bears on it, from its own region or from one within.</summary>
    public bool IsConditioned { get; set; }

    /// <summary>Those of its own region's assumptions that bear on it.</summary>
    public IReadOnlyList<Assumed> Assumptions { get; set; } = [];

    /// <summary>Those of the nearest region above that has any, and that it adds up to.</summary>
    public IReadOnlyList<Assumed> AssumedAbove { get; set; } = [];

    public FamilyFit Fit { get; set; }

    /// <summary>Whether it is a sum that lacks some region below it, at any depth.</summary>
    public bool IsPartial => Fit.WithChildren == Contracts.Fit.PartialSum;

    public int FirstYear => Own.Origin + 1;

    public int LastYear => Own.Origin + years.Length;

    /// <summary>How many years it would cover if no region within it were late.</summary>
    public int Horizon { get; init; } = own.Forecast.Points.Count;

    /// <summary>From its first year on.</summary>
    public long[] Values => Array.ConvertAll(years, year => year.Value);

    public ref NodeYear this[int year] => ref years[year - FirstYear];

    /// <summary>The standard deviation that a Gaussian with the same 80% interval has.</summary>
    public static double DeviationOf(ForecastPoint point) =>
        Math.Max((point.Upper80 - point.Lower80) / (2 * IntervalShape.Gaussian.To80), LeastDeviation);

    public ForecastPoint OwnPoint(int year) => Own.Forecast.Points[year - FirstYear];

    /// <summary>Its own value without any assumption.</summary>
    public long UnconditionalValue(int year) => (Own.Forecast.Unconditional ?? Own.Forecast).Points[year - FirstYear].Value;

    public void SetFitWithParent(Fit fit) => Fit = Fit with { WithParent = fit };

    public void Warn(Warning warning) => warnings = warnings.Contains(warning) ? warnings : [.. warnings, warning];

    /// <summary>Takes on the warnings of the children that its value depends on. They have taken on those of theirs.</summary>
    public void InheritWarnings(IEnumerable<SeriesNode> children) => warnedWithin =
    [
        .. children
            .SelectMany(child => child.warnings.Select(one => one.Kind).Distinct().Select(kind => KeyValuePair.Create(kind, 1))
                .Concat(child.warnedWithin ?? []))
            .AggregateBy(one => one.Key, 0, (regions, one) => regions + one.Value),
    ];

    /// <summary>The forecast as the passes have left it.</summary>
    public SeriesForecast ToForecast() => Own with
    {
        Forecast = LastSharedYear > Own.Origin || Fit.IsPartOfParent || IsConditioned
            ? Own.Forecast.ShiftedTo(Values, year => this[year].WidthLeft)
            : Own.Forecast,
        Fit = Fit,
        Warnings = warnedWithin is null or []
            ? warnings
            : [.. warnings, .. warnedWithin.Select(one => new Warning.InRegionsWithin(one.Key, one.Value))],
    };
}

/// <summary>One year of a <see cref="SeriesNode"/>.</summary>
/// <param name="Deviation">The standard deviation, by which it is weighted against its parent and its siblings.</param>
internal record struct NodeYear(long Value, double Deviation)
{
    public FixedPart Fixed { get; set; }

    /// <summary>The share of its intervals' width that the assumptions leave.</summary>
    public double WidthLeft { get; set; } = 1;
}
