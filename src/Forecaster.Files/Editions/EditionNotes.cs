using System.Globalization;
using Forecaster.Core.Counts;
using Forecaster.Core.Editions;

namespace Forecaster.Files.Editions;

/// <summary>What an edition says about itself: its standing, its assumptions, its sources, its method, and how to cite it.</summary>
/// <param name="isFull">True for the workbook, which lists everything. A page sums up what is alike.</param>
internal sealed class EditionNotes(ListedEdition edition, EditionContent content, bool isFull)
{
    private const int MostRegionsNamed = 3;

    private static readonly Dictionary<string, string> Methods = new()
    {
        ["auto"] = "Each series is filtered by a set of Kalman filters for level and damped trend, which are weighted by how well they "
            + "predicted its own past. Small districts draw on their neighbours' trend.",
        ["cohort"] = "People are projected by sex and single year of age, by the cohort-component method. A Kalman filter estimates each "
            + "district's fertility, mortality and migration from its counts by age, and from registered births and deaths where given.",
        ["tuberculosis"] = "Tuberculosis follows the two-compartment model of Ngatini and Indriyani (2022), in an extended Kalman filter.",
        ["filariasis"] = "Filariasis follows the host–vector model of Safii (2016), in an extended Kalman filter.",
    };

    /// <summary>Null for an edition that is released and stands.</summary>
    public string? Standing => edition.State switch
    {
        EditionState.Draft => "Draft. It is not released, and should not be quoted.",
        EditionState.Scheduled => $"Under embargo until {Date(edition.ReleaseAt)}, {edition.ReleaseAt!.Value.UtcDateTime:HH':'mm} UTC.",
        EditionState.Withdrawn => $"Withdrawn on {Date(edition.WithdrawnAt)}: {edition.Reason}",
        _ => null,
    };

    public string Dateline => edition.ReleasedAt is { } released
        ? $"Edition {edition.Name}, released on {Date(released)}"
        : $"Edition {edition.Name}, drafted on {Date(edition.DraftedAt)}";

    public string Citation =>
        $"{content.Summary.Title.TrimEnd('.')}. {Dateline}. Made with Forecaster. SHA-256 of its CSV: {edition.Checksum}.";

    public string? Override => edition.Override is { } reason
        ? $"It was released with warnings of the kind {string.Join(" and ", content.Summary.Obstacles)}. The reason given: {reason}"
        : null;

    public IEnumerable<string> Method => content.Forecasts.Select(one => one.Model).Where(model => model != "sum").Distinct()
        .Select(model => Methods.GetValueOrDefault(model, $"Some series follow the model {model}, in a Kalman filter."))
        .Concat(content.Regions.Count > 1 ? ["The forecasts are reconciled, so that the regions add up to those that they lie in."] : [])
        .Append("The intervals come from the errors that the model expects, given the assumptions. They do not allow for events unlike "
            + "any in the counts. A scenario says what would follow from its assumptions, and not how likely that is.");

    public ReportTable Assumptions => ReportTable.Of(
        "Assumptions",
        "Assumptions",
        ["Scenario", "Region", "What", "Sex", "Age", "Year", "Value", "Factor"],
        from same in content.Assumptions.GroupBy(one =>
            one.Age is null || isFull ? one : one with { Sex = null, Age = "", Value = 0, Factor = null })
        let one = same.First()
        let isTable = same.Count() > 1
        select new object?[]
        {
            one.Scenario ?? Scenarios.Main, NameOf(one.Region), one.Indicator, isTable ? null : one.Sex?.ToWord(),
            isTable ? $"{same.Count()} groups" : one.Age, one.Year,
            isTable && same.Any(cell => cell.Value is null) ? null : isTable ? same.Sum(cell => cell.Value) : one.Value,
            isTable ? null : one.Factor,
        },
        "A scenario has the main forecast's assumptions, with its own laid over them. A factor multiplies what would otherwise be used.");

    public ReportTable Warnings => ReportTable.Of(
        "Warnings",
        "Warnings",
        ["Scenario", "Regions", "Indicator", "Kind", "Warning"],
        from same in content.Warnings.GroupBy(one => isFull ? one : one with { Region = "", Name = null })
        select new object?[]
        {
            same.Key.Scenario,
            same.Count() > MostRegionsNamed ? $"{same.Count()} regions" : string.Join(", ", same.Select(one => NameOf(one.Region))),
            same.Key.Indicator, same.Key.Kind, same.Key.Message,
        });

    public ReportTable Sources => ReportTable.Of(
        "Sources",
        "Sources",
        ["Source", "Indicator", "From", "To", "Regions"],
        content.Sources.Select(one =>
            new object?[] { one.Source ?? "Not named", one.Indicator, one.FirstYear, one.LastYear, one.Regions }));

    public ReportTable Backtest => ReportTable.Of(
        "Past accuracy",
        "How the method did on these regions' past",
        ["Indicator", "Level", "Years ahead", "Forecasts", "Error, %", "Simple trend's error, %", "Inside 80%", "Inside 95%"],
        content.Backtest.Select(one => new object?[]
        {
            one.Indicator, one.IsOfDistricts ? "Districts" : "Total", one.YearsAhead, one.Forecasts, ReportTable.Fixed(one.PercentError, 2),
            ReportTable.Fixed(one.BaselinePercentError, 2), (long?)ReportTable.Fixed(one.Cover80, 0),
            (long?)ReportTable.Fixed(one.Cover95, 0),
        }),
        $"The counts were cut off in {string.Join(", ", content.Backtest.SelectMany(one => one.BaseYears).Distinct().Order())}, and "
        + $"forecast by {string.Join(" and ", content.Backtest.Select(one => one.Model).Distinct())} without assumptions. The error is the "
        + "mean distance from the count that followed. The simple trend carries on the mean growth so far. The last two columns give "
        + "the percentage of counts inside the intervals. A few forecasts of one total say little.");

    private static string Date(DateTimeOffset? time) => time!.Value.UtcDateTime.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    private string NameOf(string region) => content.Regions.FirstOrDefault(one => one.Region == region)?.Name ?? region;
}
