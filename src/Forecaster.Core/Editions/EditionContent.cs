using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Core.Editions;

/// <summary>
/// All that an edition's report shows, as it was when the edition was drafted. This file's types are stored as JSON, so their names must
/// never change.
/// </summary>
internal sealed record EditionContent
{
    public required EditionSummary Summary { get; init; }

    /// <summary>The edition's own region first, and each region before those within it.</summary>
    public required IReadOnlyList<EditionRegion> Regions { get; init; }

    /// <summary>Of every scenario, without their sexes and ages.</summary>
    public required IReadOnlyList<ForecastPublished> Forecasts { get; init; }

    /// <summary>The yearly totals that the forecasts rest on.</summary>
    public required IReadOnlyList<EditionCount> Counts { get; init; }

    /// <summary>Of the edition's own region, for each scenario. Empty where it has no ages.</summary>
    public required IReadOnlyList<EditionAges> Ages { get; init; }

    public required IReadOnlyList<Assumption> Assumptions { get; init; }

    public required IReadOnlyList<EditionWarning> Warnings { get; init; }

    public required IReadOnlyList<EditionSource> Sources { get; init; }

    public required IReadOnlyList<PastAccuracy> Backtest { get; init; }
}

/// <param name="Scenarios">The first is <c>main</c>.</param>
/// <param name="Until">The last year that it forecasts.</param>
internal sealed record EditionSummary(
    string Title, string Region, IReadOnlyList<string> Scenarios, IReadOnlyList<string> Indicators, int Until)
{
    public int? SuppressBelow { get; init; }

    public int Warnings { get; init; }

    /// <summary>The kinds of warning that it can be released with only by an override.</summary>
    public IReadOnlyList<string> Obstacles { get; init; } = [];
}

/// <param name="Depth">0 for the edition's own region, 1 for its children, and so on.</param>
/// <param name="IsDistrict">Whether it lies within the edition's region, and no other lies within it.</param>
internal sealed record EditionRegion(string Region, string? Name, string? Parent, int Depth, bool IsDistrict);

/// <param name="Value">Null where it is suppressed.</param>
internal sealed record EditionCount(string Region, string Indicator, int Year, double? Value);

/// <param name="Totals">They start with the base year, where its ages were counted.</param>
internal sealed record EditionAges(string Scenario, IReadOnlyList<ForecastPoint> Totals, IReadOnlyList<GroupForecast> Groups);

/// <param name="Kind">A forecast's kind of warning, or <c>failed</c>.</param>
internal sealed record EditionWarning(string Scenario, string Region, string? Name, string Indicator, string Kind, string Message)
{
    public const string Failed = "failed";

    public bool IsObstacle() => Kind is WarningKind.Held or WarningKind.Partial or Failed;
}

/// <param name="Source">The publisher that came with the counts. Null where none did.</param>
internal sealed record EditionSource(string? Source, string Indicator, int FirstYear, int LastYear, int Regions);

/// <summary>How a method did from earlier base years, in the edition's own region or on average in its districts.</summary>
/// <param name="PercentError">The mean absolute error, in percent of the counts.</param>
/// <param name="BaselinePercentError">The same for carrying on the mean growth so far.</param>
internal sealed record PastAccuracy(
    string Indicator, string Model, bool IsOfDistricts, int YearsAhead, long Forecasts, double? PercentError, double? BaselinePercentError)
{
    public required IReadOnlyList<int> BaseYears { get; init; }

    public double? Cover80 { get; init; }

    public double? Cover95 { get; init; }
}
