using System.Globalization;
using System.Text.Json.Serialization;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Reconciling;

namespace Forecaster.Storage.Browsing;

internal enum SeriesSort
{
    Name,
    Count,
    Forecast,
    Change,
    Warnings,
}

internal enum SeriesFilter
{
    Growing,
    Shrinking,
    Warned,
}

/// <summary>Which series to list, and in what order.</summary>
internal sealed record SeriesQuery(RegionQuery Regions, int Offset, int Limit)
{
    // Numbers in names go by their size, so that District 9 comes before District 10.
    private static readonly StringComparer Names = StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering);

    public string? Indicator { get; init; }

    /// <summary>The year whose forecasts are compared. Null for the last of each.</summary>
    public int? Year { get; init; }

    /// <summary>Null for the order of the search.</summary>
    public SeriesSort? Sort { get; init; }

    public bool IsDescending { get; init; }

    public SeriesFilter? Only { get; init; }

    /// <summary>Whether cases are compared as rates.</summary>
    public bool IsPer100k { get; init; }

    /// <summary>A row that lacks the figure comes last, whichever way the rest go.</summary>
    public IComparer<ListedSeries> Order => Comparer<ListedSeries>.Create((a, b) =>
    {
        var (first, second) = (Figure(a), Figure(b));
        var order = Sort == SeriesSort.Name ? Names.Compare(a.Name ?? a.Region, b.Name ?? b.Region) : Nullable.Compare(first, second);
        return first.HasValue != second.HasValue ? -order : order == 0 ? a.Place.CompareTo(b.Place) : IsDescending ? -order : order;
    });

    /// <summary>What a model only infers, such as its mosquitoes, is listed where it is asked for.</summary>
    public bool Lists(FoundSeries series) =>
        Indicator is null ? !series.Inferred || series.Model == SummedParent.Model : series.Indicator == Indicator;

    public bool Shows(ListedSeries line) => Only switch
    {
        SeriesFilter.Growing => line.Change > 0,
        SeriesFilter.Shrinking => line.Change < 0,
        SeriesFilter.Warned => Troubles(line) > 0,
        _ => true,
    };

    /// <summary>In percent, from the last count to the forecast's last year.</summary>
    public double? ChangeOf(FoundSeries? series) =>
        series?.IsRunDue is null && series?.Forecast?.Year > series?.Count?.Year && CountOf(series) is > 0 and var count
            ? 100 * (ForecastOf(series) - count) / count
            : null;

    private static int Troubles(ListedSeries line) => (line.Series?.Warnings.Count ?? 0) + (line.Series?.Failure is null ? 0 : 10);

    private bool IsRate(FoundSeries? series) => IsPer100k && series?.Indicator != Indicators.Population;

    private double? CountOf(FoundSeries? series) => IsRate(series) ? series?.Count?.Per100k : series?.Count?.Value;

    private double? ForecastOf(FoundSeries? series) => !IsRate(series) ? series?.Forecast?.Value
        : series?.Forecast is { Population: > 0 } point ? 100_000.0 * point.Value / point.Population
        : null;

    private double? Figure(ListedSeries line) => Sort switch
    {
        SeriesSort.Count => CountOf(line.Series),
        SeriesSort.Forecast => ForecastOf(line.Series),
        SeriesSort.Change => line.Change,
        SeriesSort.Warnings => Troubles(line),
        _ => 0,
    };
}

/// <param name="Series">Absent where the region has none to list.</param>
internal sealed record ListedSeries(string Region, string? Name, string? Parent, int? EndedIn, FoundSeries? Series)
{
    [JsonIgnore]
    public string Key { get; init; } = "";

    /// <summary>In the order of the search, which settles ties.</summary>
    [JsonIgnore]
    public int Place { get; init; }

    /// <inheritdoc cref="SeriesQuery.ChangeOf"/>
    public double? Change { get; init; }

    public long Children { get; init; }

    /// <inheritdoc cref="PastTotals"/>
    public IReadOnlyList<YearTotal> Counts { get; init; } = [];

    public IReadOnlyList<ForecastPoint> Points { get; init; } = [];
}

internal sealed record NamedRegion(string Region, string? Name);

internal sealed record SeriesPage(IReadOnlyList<ListedSeries> Items)
{
    /// <summary>How many rows there are in all. Absent where the list is not sorted, and goes on.</summary>
    public int? Total { get; init; }

    /// <summary>The address of the next page. Absent on the last.</summary>
    public string? Next { get; init; }

    /// <summary>Those of the regions that were read, whichever was asked for.</summary>
    public IReadOnlyList<string> Indicators { get; init; } = [];

    /// <summary>Who published the counts.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>Where one region is asked for: those that it lies in, the largest first.</summary>
    public IReadOnlyList<NamedRegion> Ancestors { get; init; } = [];
}
