using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>What is published for one indicator of a region.</summary>
/// <param name="Inferred">The indicator is not the series' own, and the region has no counts of it.</param>
internal sealed record SeriesForecast(RegionRecord Region, ModelChoice Choice, int Origin, IndicatorForecast Forecast, bool Inferred)
{
    /// <summary>Names, among a successor's details, the regions whose growth it starts from.</summary>
    public const string PredecessorsDetail = "predecessors";

    /// <summary>Names, among a forecast's details, the region's own assumptions that it meets.</summary>
    public const string AssumptionsDetail = "assumptions";

    public string Indicator => Forecast.Indicator;

    /// <summary>Whether it is the sum of its children's, the region having no counts of the indicator.</summary>
    public bool IsSum => SeriesIndicator is null;

    /// <summary>That of the series whose model made the forecast. Null for a sum of children.</summary>
    public string? SeriesIndicator { get; init; }

    /// <summary>The first year that it was counted. A successor has <see cref="Limits.FirstYear"/>, since its area is not new.</summary>
    public int FirstCountedYear { get; init; }

    /// <summary>
    /// The forecast may be worked out further, to meet an assumption or to give cases their people, and is then cut back to this.
    /// </summary>
    public int LastPublishedYear { get; init; } = Forecast.LastYear;

    /// <summary>The count of the whole region in the origin year. It is looked up only where there is a parent or a child.</summary>
    public double? LastCount { get; init; }

    /// <summary>How far off <see cref="LastCount"/> may be, where a prediction stands in for a count that is held.</summary>
    public double LastCountMargin { get; init; }

    /// <summary>The people counted in the year before the origin. It is looked up as <see cref="LastCount"/> is.</summary>
    public double? PreviousCount { get; init; }

    /// <summary>
    /// The recent counts behind it, its predecessors' included. They are kept only within a family, until it is reconciled.
    /// </summary>
    public YearlyTotal[] History { get; init; } = [];

    /// <summary>Whether it is under <c>auto</c>, or is a sum of nothing else, so that no office has chosen how it is forecast.</summary>
    public bool IsUnderAuto { get; init; }

    /// <summary>Whether its model used the fertility or mortality of a region above.</summary>
    public bool HasBorrowedRates { get; init; }

    /// <summary>Whether somebody has vouched for the count of the origin year. It is looked up as <see cref="LastCount"/> is.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>Where siblings cover the same ground, so that a sum must leave it out: the warning that the sum then gets.</summary>
    public Warning? Overlap { get; init; }

    /// <summary>Under a scenario that changes its model's rates. It is applied after reconciling, as an assumption is.</summary>
    public InterventionEffect? Effect { get; init; }

    public Coherence Coherence { get; init; }

    public EquatableList<Warning> Warnings { get; init; }

    public PublishedDistribution ToDistribution(Audience audience = Audience.AllRegions) =>
        new(ToMessage(audience), Array.ConvertAll(Forecast.Years, year => year.Distribution));

    /// <summary>The message's content, with its findings put into words. A run adds the ids and the version.</summary>
    public ForecastPublished ToMessage(Audience audience = Audience.AllRegions) => new()
    {
        EventId = Guid.Empty,
        RunId = Guid.Empty,
        Version = 0,
        Region = Region.Region,
        Name = Region.Name,
        Parent = Region.Parent,
        Indicator = Forecast.Indicator,
        Model = Choice.Kind.Name,
        Origin = Origin,
        Inferred = Inferred,
        Points = Forecast.Points,
        Groups = Forecast.Groups,
        Details = Forecast.Details,
        Reconciliation = Coherence.ToMessage(audience),
        Warnings = Warnings.ToMessages(),
    };
}

internal sealed record SeriesFailure(RegionRecord Region, string Indicator, string Reason);
