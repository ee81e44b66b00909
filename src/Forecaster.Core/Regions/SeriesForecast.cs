using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Regions;

/// <summary>What is published for one indicator of a region.</summary>
/// <param name="Inferred">The indicator is not the series' own, and the region has no counts of it.</param>
internal sealed record SeriesForecast(RegionRecord Region, ModelChoice Choice, int Origin, IndicatorForecast Forecast, bool Inferred)
{
    /// <summary>Names, among a successor's details, the regions whose growth it starts from.</summary>
    public const string PredecessorsDetail = "predecessors";

    public string Indicator => Forecast.Indicator;

    /// <summary>Whether it is the sum of its children's, the region having no counts of the indicator.</summary>
    public bool IsSum => SeriesIndicator is null;

    /// <summary>That of the series whose model made the forecast. Null for a sum of children.</summary>
    public string? SeriesIndicator { get; init; }

    /// <summary>The first year of the counts behind it, its predecessors' included.</summary>
    public int FirstYear { get; init; }

    /// <summary>The count of the whole region in the origin year. It is looked up only where there is a parent or a child.</summary>
    public double? LastCount { get; init; }

    /// <summary>How far off <see cref="LastCount"/> may be, where a prediction stands in for a count that is held.</summary>
    public double LastCountMargin { get; init; }

    /// <summary>The people counted in the year before the origin. It is looked up as <see cref="LastCount"/> is.</summary>
    public double? PreviousCount { get; init; }

    /// <summary>For a series under <c>auto</c> that has a parent, until its siblings have been drawn on.</summary>
    public AutoTrack? Track { get; init; }

    /// <summary>Whether its model used the fertility or mortality of a region above.</summary>
    public bool HasBorrowedRates { get; init; }

    /// <summary>For a conditional forecast of people: its last value over its model's. The rates stage uses it, and clears it.</summary>
    public double? LastShift { get; init; }

    public FamilyFit Fit { get; init; }

    public EquatableList<Warning> Warnings { get; init; }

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
        Reconciliation = Fit.ToMessage(audience),
        Warnings = Warnings.ToMessages(),
    };
}

internal sealed record SeriesFailure(RegionRecord Region, string Indicator, string Reason);
