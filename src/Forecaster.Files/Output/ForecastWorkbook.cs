using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;

namespace Forecaster.Files.Output;

/// <summary>Forecasts as a workbook to hand on: the rows, the totals with their years across, and what it all means.</summary>
internal static class ForecastWorkbook
{
    private static readonly string[] Labels = ["region", "name", "parent", "indicator", "origin", "warnings"];

    private static readonly (string Columns, string Meaning)[] Columns =
    [
        ("region, name, parent", "The region's code, its name, and the code of the region that it lies in."),
        ("indicator", "What is counted: the population, or a year's cases or other events."),
        ("model", "The model that made the forecast. A sum adds up the regions within it."),
        ("origin", "The year of the last count."),
        ("year, value", "The forecast for a year. The count is as likely to be above it as below."),
        ("unrounded", "The value before it was made a whole number, such as 0.3 cases."),
        ("lower80, upper80", "The count should fall between these in 4 years of 5."),
        ("lower95, upper95", "The count should fall between these in 19 years of 20."),
        ("sex, age", "The group that a row is about. Both are empty for the total, so filter on that before you add up."),
        ("inferred", "Nobody counts this: it is summed from the regions within, or worked out from other counts."),
        ("details", "What else the model found. It stands on a forecast's first row."),
        ("warnings", "Why the numbers may not be sound. The kinds are below."),
        ("withParent, withChildren", "adds-up where the forecasts add up exactly. Otherwise partial-sum, not-covered or different-years."),
        ("note", "Why the regions within do not add up to it, or which are left out."),
        ("unreconciled", "The value before it was made to add up with other regions."),
        ("alone", "The value from the region's own counts, without its neighbours' trend."),
        ("unconditional", "The value without the office's assumptions."),
        ("population, per100k…", "For cases: the region's people that year, and the value and its intervals for each 100,000 of them."),
        ("births, deaths, netMigration", "What takes the population of the year before to this one."),
        ("totalFertilityRate", "The children that a woman would have at that year's rates."),
        ("lifeExpectancy…", "The years that a newborn would live at that year's rates: of both sexes, of females and of males."),
        ("medianAge, meanAge", "The age that half of the people are under, and their average age."),
        ("dependency…", "People of 0-14 and 65+ for each 100 of 15-64, with its intervals."),
        ("version, publishedAt", "The version rises only when the forecast changes. The time, in UTC, is when it first went out."),
        ("scenario", "The set of assumptions that a row is under. The main forecast is called main."),
        ("difference", "A scenario's value less the main forecast's."),
        ("cumulativeDifference", "For cases: those differences, summed up to the row's year."),
    ];

    private static readonly (string Kind, string Meaning)[] Warnings =
    [
        (WarningKind.Held, "A count or an assumption that is probably a slip is left out, until it is confirmed or corrected."),
        (WarningKind.Flagged, "The forecast rests on a surprising count."),
        (WarningKind.Stale, "The counts ended long before the neighbours'."),
        (WarningKind.Boundary, "The regions within it seem to have been redrawn."),
        (WarningKind.Partial, "The sum leaves out some of the regions within it."),
        (WarningKind.Conditional, "The forecast meets an assumption of the office's, and holds only if that does."),
    ];

    /// <summary>What the columns and the warnings mean.</summary>
    public static Rows About => new(
        ["kind", "name", "meaning"],
        Columns.Select(one => new object?[] { "column", one.Columns, one.Meaning })
            .Concat(Warnings.Select(one => new object?[] { "warning", one.Kind, one.Meaning })));

    /// <param name="forecasts">Read once. Only their totals are kept, for the second sheet.</param>
    public static IEnumerable<(string Name, Rows Rows)> Sheets(
        IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands = null, string firstName = "Forecasts")
    {
        var totals = new List<Total>();
        yield return (firstName, ForecastRows.Of(forecasts.Select(Kept), bands));

        var years = totals.SelectMany(one => Enumerable.Range(one.Origin + 1, one.Values.Length)).Distinct().Order().ToList();
        yield return ("Years across", new Rows([.. Labels, .. years.Select(year => $"{year}")], totals.Select(one => one.Row(years))));

        yield return ("About", About);

        ForecastPublished Kept(ForecastPublished one)
        {
            long[] values = [.. one.Points.Select(point => point.Value)];
            totals.Add(new(one.Region, one.Name, one.Parent, one.Indicator, one.Origin, one.Warnings.Kinds(), values));
            return one;
        }
    }

    private sealed record Total(string Region, string? Name, string? Parent, string Indicator, int Origin, string? Warnings, long[] Values)
    {
        public object?[] Row(List<int> years) =>
        [
            Region, Name, Parent, Indicator, Origin, Warnings,
            .. years.Select(year => year > Origin && year <= Origin + Values.Length ? Values[year - Origin - 1] : (object?)null),
        ];
    }
}
