using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Editions;
using Forecaster.Files.Charts;

namespace Forecaster.Files.Editions;

/// <summary>The tables and charts of one indicator in an edition.</summary>
/// <param name="isFull">True for the workbook, which has every year. A page has room for a few.</param>
internal sealed class IndicatorTables(EditionContent edition, string indicator, bool isFull)
{
    /// <summary>Stands in for a count that is suppressed.</summary>
    public const string Suppressed = "×";

    private const string UnbrokenDash = "\u2060–\u2060";
    private const int MostYearsOnPage = 6;
    private const int YearsInPeriod = 5;

    private readonly List<ForecastPublished> forecasts = [.. edition.Forecasts.Where(one => one.Indicator == indicator)];
    private readonly ILookup<string, EditionCount> counts =
        edition.Counts.Where(one => one.Indicator == indicator).ToLookup(one => one.Region);

    /// <summary>Empty where the edition's own region has no forecast of it.</summary>
    private List<ForecastPublished> Own => field ??= forecasts.FindAll(one => one.Region == edition.Summary.Region);

    private int BaseYear => (Own.FirstOrDefault() ?? forecasts[0]).Origin;

    private int LastYear => Own.FirstOrDefault()?.Points[^1].Year ?? forecasts.Max(one => one.Points[^1].Year);

    private bool IsPeople => indicator == Indicators.Population;

    /// <summary>The base year, round years after it, and the last.</summary>
    private List<int> Years
    {
        get
        {
            var step = isFull ? 1 : ((int[])[1, 2, 5, 10, 20]).First(years => LastYear - BaseYear <= MostYearsOnPage * years);
            return [.. Enumerable.Range(BaseYear, LastYear - BaseYear + 1)
                .Where(year => year == BaseYear || year == LastYear || year % step == 0)];
        }
    }

    public FanPanel? Fan => Own is [{ Scenario: null } main, .. var scenarios]
        ? new(main, [.. counts[main.Region].Where(one => one.Value is not null)
            .Select(one => new Count(indicator, one.Year, one.Value!.Value))], scenarios)
        : null;

    public EditionAges? Ages => IsPeople && edition.Ages is [var main, ..] ? main : null;

    public ReportTable KeyFigures => ReportTable.Of(
        "Key figures",
        "Key figures",
        [
            "Scenario", $"{BaseYear}", $"{LastYear}", "Change", "Change, %", "80%, from", "80%, to", "95%, from", "95%, to",
            $"Against main, {LastYear}", "Against main, all years",
        ],
        from forecast in Own
        let start = counts[forecast.Region].FirstOrDefault(one => one.Year == BaseYear)?.Value
        let end = forecast.Points[^1]
        select new object?[]
        {
            ScenarioOf(forecast), ValueIn(forecast, BaseYear), end.Value, (long?)(end.Value - start), Percent(end.Value, start),
            end.Lower80, end.Upper80, end.Lower95, end.Upper95, forecast.Differences?[^1], IsPeople ? null : forecast.Differences?.Sum(),
        },
        "The count should fall inside the 80% interval in 4 cases of 5, and inside the 95% interval in 19 of 20, if the assumptions hold.");

    /// <summary>Those that follow the charts. Any may be empty.</summary>
    public IEnumerable<ReportTable> Details =>
        isFull ? [Regions, AgeBandsByYear, Components] : [AgeBandsByYear, Components, Regions, RegionsByScenario];

    private ReportTable Regions => ReportTable.Of(
        "Regions",
        "Regions by year, in the main forecast",
        ["Scenario", "Code", "Region", .. Years.Select(year => $"{year}"), "Change, %"],
        from forecast in forecasts
        where isFull || forecast.Scenario is null
        let start = counts[forecast.Region].FirstOrDefault(one => one.Year == BaseYear)?.Value
        select (object?[])
        [
            isFull ? ScenarioOf(forecast) : null, .. Names(forecast), .. Years.Select(year => ValueIn(forecast, year)),
            Percent(ValueIn(forecast, LastYear) as long?, start),
        ],
        $"{BaseYear} is the base year.{SuppressionNote}");

    private ReportTable RegionsByScenario => ReportTable.Of(
        "Scenarios",
        $"Regions in {LastYear}, by scenario",
        ["Code", "Region", .. edition.Summary.Scenarios],
        from same in forecasts.GroupBy(one => one.Region)
        where edition.Summary.Scenarios.Count > 1 && edition.Regions.Count > 1
        select (object?[])
        [
            .. Names(same.First()),
            .. edition.Summary.Scenarios.Select(name =>
                same.FirstOrDefault(one => ScenarioOf(one) == name) is { } one ? ValueIn(one, LastYear) : null),
        ]);

    private ReportTable AgeBandsByYear => ReportTable.Of(
        "Ages",
        "Ages by year",
        ["Scenario", "Age", .. Years.Select(year => $"{year}")],
        from ages in IsPeople ? edition.Ages : []
        from band in new AgeBands(ages.Totals, ages.Groups).Bands(AgeBands.Usual).Append(new(null, "All", ages.Totals))
        select (object?[])[ages.Scenario, band.Age,
            .. Years.Select(year => (object?)band.Points.FirstOrDefault(one => one.Year == year)?.Value)]);

    private ReportTable Components => ReportTable.Of(
        "Components of change",
        "Components of change",
        ["Scenario", "Years", "Births", "Deaths", "Net migration", "Change", "Children per woman", "Life expectancy", "Median age"],
        from forecast in Own
        from period in forecast.Points.Where(point => point.Change is not null).Chunk(isFull ? 1 : YearsInPeriod)
        let end = period[^1]
        select new object?[]
        {
            ScenarioOf(forecast), period is [_] ? end.Year : $"{period[0].Year}{UnbrokenDash}{end.Year}",
            period.Sum(one => one.Change!.Births), period.Sum(one => one.Change!.Deaths), period.Sum(one => one.Change!.NetMigration),
            period.Sum(one => one.Change!.Births - one.Change.Deaths + one.Change.NetMigration),
            ReportTable.Fixed(end.Demography?.TotalFertilityRate, 2), ReportTable.Fixed(end.Demography?.LifeExpectancy, 1),
            ReportTable.Fixed(end.Demography?.MedianAge, 1),
        },
        "Events are summed over the years. Rates and ages are those of the last of them.");

    private string SuppressionNote => IsPeople || edition.Summary.SuppressBelow is not { } limit
        ? ""
        : $" {Suppressed} is a count that is withheld: it is below {limit}, or would give away one that is.";

    private static string ScenarioOf(ForecastPublished forecast) => forecast.Scenario ?? Scenarios.Main;

    private static decimal? Percent(long? end, double? start) => start > 0 ? ReportTable.Fixed(100 * (end - start) / start, 1) : null;

    // On a page the names are indented, to show which regions lie within which.
    private object?[] Names(ForecastPublished forecast)
    {
        var indent = isFull ? "" : new string('\u2003', edition.Regions.First(one => one.Region == forecast.Region).Depth);
        return [forecast.Name is null ? null : forecast.Region, indent + (forecast.Name ?? forecast.Region)];
    }

    private object? ValueIn(ForecastPublished forecast, int year) => year > forecast.Origin
        ? forecast.Points.ElementAtOrDefault(year - forecast.Origin - 1)?.Value
        : counts[forecast.Region].FirstOrDefault(one => one.Year == year) switch
        {
            null => null,
            { Value: { } count } => (long)Math.Round(count),
            _ => Suppressed,
        };
}
