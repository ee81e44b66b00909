namespace Forecaster.Contracts;

/// <summary>One version of a series' forecast, published as <see cref="Topology.ForecastPublishedKey"/>.</summary>
public sealed record ForecastPublished
{
    public required Guid EventId { get; init; }

    public required Guid RunId { get; init; }

    public required string Region { get; init; }

    public string? Name { get; init; }

    /// <summary>The region that it lies in. A new name or parent is published under the same version.</summary>
    public string? Parent { get; init; }

    public required string Indicator { get; init; }

    public required string Model { get; init; }

    /// <summary>The year of the series' last count.</summary>
    public required int Origin { get; init; }

    /// <summary>Rises only when the forecast changes.</summary>
    public required int Version { get; init; }

    /// <summary>When this version was first published.</summary>
    public DateTimeOffset PublishedAt { get; init; }

    /// <summary>Nobody counts this indicator in this region: it is worked out from other indicators, or summed from the children.</summary>
    public bool Inferred { get; init; }

    /// <summary>Empty where it is retracted, as its counts were withdrawn or undone, its model replaced or its region ended.</summary>
    public required IReadOnlyList<ForecastPoint> Points { get; init; }

    /// <summary>The parts of the total, where the model has them.</summary>
    public IReadOnlyList<GroupForecast>? Groups { get; init; }

    /// <summary>What else the model has found, as numbers or text.</summary>
    public IReadOnlyDictionary<string, object>? Details { get; init; }

    /// <summary>Absent where neither a parent nor a child has a forecast of the indicator.</summary>
    public Reconciliation? Reconciliation { get; init; }

    /// <summary>Why the numbers may not be sound, at most once for each kind. A sum has those of its parts.</summary>
    public IReadOnlyList<ForecastWarning> Warnings { get; init; } = [];

    /// <summary>
    /// The number of this change among all the store's: each new version, retraction, name or parent has the next.
    /// Absent where an unchanged forecast is published again, and in a list of the current forecasts.
    /// </summary>
    public long? Sequence { get; init; }

    /// <summary>Names this change, for <c>GET /v1/changes</c>. A restored store gives the same sequence another cursor.</summary>
    public string? Cursor { get; init; }

    /// <summary>That of the change before. If it is not the last that you have applied, ask <c>GET /v1/changes</c>.</summary>
    public string? PreviousCursor { get; init; }

    /// <summary>Absent for the main forecast, which is the only one that a run publishes.</summary>
    public string? Scenario { get; init; }

    /// <summary>For a scenario: each point's value less the main forecast's.</summary>
    public IReadOnlyList<long>? Differences { get; init; }
}

/// <param name="Kind"><c>held</c>, <c>flagged</c>, <c>stale</c>, <c>boundary</c>, <c>partial</c> or <c>conditional</c>.
/// More may come.</param>
public sealed record ForecastWarning(string Kind, string Message);

/// <summary>The median for one year, with its 80% and 95% intervals. In a family of cases it is moved so that the values add up.</summary>
public sealed record ForecastPoint(int Year, long Value, long Lower80, long Upper80, long Lower95, long Upper95)
{
    /// <summary>
    /// The value before it was made a whole number, such as 0.3 cases. Children's add up to their parent's.
    /// Absent for a sex and age group, and in a version that an earlier release published.
    /// </summary>
    public double? Unrounded { get; init; }

    /// <summary>The median before it was made to add up with other regions. Absent where it was not reconciled.</summary>
    public long? Unreconciled { get; init; }

    /// <summary>The median from the series' own counts alone. Absent where it does not draw on its siblings' trend.</summary>
    public long? Alone { get; init; }

    /// <summary>For cases: the region's people that year, counted or forecast. Absent where they are unknown or have a warning.</summary>
    public long? Population { get; init; }

    /// <summary>The value without any assumption. Absent where the forecast is not conditional.</summary>
    public long? Unconditional { get; init; }

    /// <summary>For a total that has sexes and ages: what takes the year before to this one.</summary>
    public PopulationChange? Change { get; init; }

    /// <summary>For a total that has sexes and ages. Absent in a version that an earlier release published.</summary>
    public DemographicIndicators? Demography { get; init; }

    /// <summary>The value and its intervals for each 100,000 of <see cref="Population"/>.</summary>
    public Incidence? Per100k => Population is > 0 and { } people ? Incidence.Of(this, people) : null;
}

/// <summary>A year's events. The births, less the deaths, plus the net migrants are exactly the change in the total.</summary>
public sealed record PopulationChange(long Births, long Deaths, long NetMigration);

/// <summary>The rates of the year that leads up to a point, and the ages at its end.</summary>
/// <param name="TotalFertilityRate">The children that a woman would have at that year's rates.</param>
/// <param name="LifeExpectancy">At birth, for both sexes together.</param>
public sealed record DemographicIndicators(
    double TotalFertilityRate, double LifeExpectancy, double LifeExpectancyFemale, double LifeExpectancyMale)
{
    /// <summary>Absent where there is nobody, as is <see cref="MeanAge"/>.</summary>
    public double? MedianAge { get; init; }

    public double? MeanAge { get; init; }
}

/// <summary>The forecast for one sex and age group.</summary>
public sealed record GroupForecast(Sex? Sex, string? Age, IReadOnlyList<ForecastPoint> Points);
