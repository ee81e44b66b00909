using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Reconciling;

/// <summary>One region's forecast of one indicator while the passes of the <see cref="Reconciler"/> change it.</summary>
internal sealed class SeriesNode(SeriesForecast own)
{
    private readonly YearForecast[] reconciled = [.. (own.Forecast.WithoutParameters ?? own.Forecast).Years];
    private ConditionalYear[]? conditional;
    private bool hasCommitted;
    private EquatableList<Warning> warnings = own.Warnings;

    /// <summary>For each kind of warning, how many regions below have it.</summary>
    private List<KeyValuePair<string, int>>? warnedWithin;

    /// <summary>The region's own forecast, as it came in before any pass.</summary>
    public SeriesForecast Own { get; } = own;

    /// <summary>The children's forecasts that add up to it.</summary>
    public IReadOnlyList<SeriesNode> Parts { get; set; } = [];

    /// <summary>The correlation of the errors of any two of its parts, from their past counts.</summary>
    public double Correlation { get; set; }

    /// <summary>The last year that it and all its parts cover. It is the origin where it has no parts.</summary>
    public int LastSharedYear { get; set; } = own.Origin;

    /// <summary>All that its own region assumes, of any indicator, under the scenario that is being worked out.</summary>
    public IReadOnlyList<Assumed> Assumed => Own.Region.Details.AssumedAfter(Own.Origin, Own.Region.AssumptionContext.Scenario);

    /// <summary>Set where an intervention has moved it, or any of its parts.</summary>
    public Warning.Intervenes? Intervention { get; set; }

    /// <summary>Those of its own region's assumptions that it meets.</summary>
    public IReadOnlyList<Assumed> Assumptions { get; private set; } = [];

    /// <summary>The totals that those come to, as values. Null until they have been checked, which is done once.</summary>
    public List<Assumed>? AssumedTotals { get; set; }

    /// <summary>Those by sex and age that its projection meets. Null where it has no ages.</summary>
    public List<AssumedTable>? AssumedTables { get; set; }

    /// <summary>Its sexes and ages, once its family has been projected to the final totals.</summary>
    public AgeForecast? Ages { get; set; }

    /// <summary>Those of the nearest region above that has any, and that it adds up to.</summary>
    public IReadOnlyList<Assumed> AssumedAbove { get; set; } = [];

    public Coherence Coherence { get; set; }

    /// <summary>Set where some of its parts have ended. They are not published, so those that are do not add up to it.</summary>
    public FitNote.RestsOnEnded? EndedParts { get; set; }

    /// <summary>Whether any assumption bears on it.</summary>
    public bool IsConditional => conditional is not null;

    public bool HasParts => LastSharedYear > Own.Origin;

    /// <summary>Whether it is a sum that lacks some region below it, at any depth.</summary>
    public bool IsPartial => Coherence.WithChildren == Fit.PartialSum;

    /// <summary>Whether it counts events, which have Poisson noise and skewed errors, and not people.</summary>
    public bool IsCases => Own.Indicator != Indicators.Population;

    public int FirstYear => Own.Origin + 1;

    public int LastYear => Own.Origin + reconciled.Length;

    /// <summary>How many years it would publish if no region within it were late.</summary>
    public int Horizon { get; init; } = own.LastPublishedYear - own.Origin;

    /// <summary>A year without any assumption.</summary>
    public ref YearForecast this[int year] => ref reconciled[year - FirstYear];

    /// <summary>A year as it came in, without any assumption.</summary>
    public ref readonly YearForecast Unreconciled(int year) => ref (Own.Forecast.WithoutParameters ?? Own.Forecast)[year];

    /// <summary>A year under the assumptions so far.</summary>
    public ConditionalYear Conditional(int year) => conditional?[year - FirstYear] ?? new(this[year]);

    public void SetConditional(int year, ConditionalYear forecast) =>
        (conditional ??= Array.ConvertAll(reconciled, one => new ConditionalYear(one)))[year - FirstYear] = forecast;

    /// <summary>Takes the conditional years for the unconditional ones, where what has moved them is no assumption.</summary>
    public void Commit()
    {
        conditional?.Select(year => year.Forecast).ToArray().CopyTo(reconciled, 0);
        (hasCommitted, conditional) = (hasCommitted || IsConditional, null);
    }

    /// <summary>Goes back to the unconditional years.</summary>
    public void Reset() => conditional = null;

    /// <summary>Records some assumptions among those that it meets.</summary>
    public void Meets(IEnumerable<Assumed> assumptions) => Assumptions = [.. Assumptions.Union(assumptions).OrderBy(one => one.Year)];

    public void SetFitWithParent(Fit fit) => Coherence = Coherence with { WithParent = fit };

    public void Warn(Warning warning) => warnings = warnings.Contains(warning) ? warnings : [.. warnings, warning];

    /// <summary>Takes on the warnings of the children that its value depends on. They have taken on those of theirs.</summary>
    public void InheritWarnings(IEnumerable<SeriesNode> children) => warnedWithin =
    [
        .. children.Where(child => child.warnings.Count > 0 || child.warnedWithin is [_, ..])
            .SelectMany(child => child.warnings.Select(one => one.Kind).Distinct().Select(kind => KeyValuePair.Create(kind, 1))
                .Concat(child.warnedWithin ?? []))
            .AggregateBy(one => one.Key, 0, (regions, one) => regions + one.Value),
    ];

    /// <summary>The forecast as the passes have left it, with the record of what they moved.</summary>
    public SeriesForecast ToForecast()
    {
        var isReconciled = HasParts || Coherence.IsPartOfParent;
        var years = new YearForecast[reconciled.Length];
        for (var i = 0; i < years.Length; i++)
        {
            years[i] = (conditional?[i].Forecast ?? reconciled[i]) with
            {
                Alone = Own.Forecast.Years[i].Alone,
                Unreconciled = isReconciled ? Own.Forecast.Years[i].Whole : null,
                Unconditional = IsConditional ? reconciled[i].Whole : null,
            };
        }

        var forecast = Own with
        {
            Forecast = isReconciled || IsConditional || hasCommitted ? MovedTo(years) : Own.Forecast,
            Coherence = EndedParts is null
                ? Coherence
                : Coherence with { WithChildren = IsPartial ? Fit.PartialSum : Fit.NotCovered, Notes = [.. Coherence.Notes, EndedParts] },
            History = [],
            Warnings = warnedWithin is null or []
                ? warnings
                : [.. warnings, .. warnedWithin.Select(one => new Warning.InRegionsWithin(one.Key, one.Value))],
        };
        return IsConditional ? StatingItsAssumptions(forecast) : forecast;
    }

    private IndicatorForecast MovedTo(YearForecast[] years) => Own.Forecast with
    {
        Years = years,
        Ages = Ages is null ? null : Ages with { Unreconciled = Own.Forecast.Ages?.Years },
        WithoutParameters = null,
    };

    private SeriesForecast StatingItsAssumptions(SeriesForecast forecast)
    {
        Warning warning = Assumptions is not [] ? new Warning.Assumes([.. Assumptions])
            : AssumedAbove is not [] ? new Warning.AncestorAssumes([.. AssumedAbove])
            : Intervention ?? (Warning)new Warning.RelativeAssumes();
        return forecast with
        {
            Forecast = warning is Warning.Assumes stated
                ? forecast.Forecast.With(SeriesForecast.AssumptionsDetail, stated.Statement)
                : forecast.Forecast,
            Warnings = Intervention is null || warning == Intervention
                ? [.. forecast.Warnings, warning]
                : [.. forecast.Warnings, warning, Intervention],
        };
    }
}
