using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Languages;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>What a row's region turned out to be. It is worked out once for each spelling.</summary>
/// <param name="Fault">Why it cannot be stored.</param>
internal readonly record struct RowRegion(RegionDescription Description, string? Fault = null, bool IsTotal = false, bool IsNoPlace = false)
{
    /// <param name="layout">Has a column of regions.</param>
    public static RowRegion Of(RegionDescription region, Layout layout)
    {
        var (key, isExact) = (layout.Regions!.Keys[0], layout.Regions.IsExact);

        // In a long table, an empty cell among the names more likely continues the row above than means the user's region.
        if (region.Region.Length == 0 && layout.Options.Region is { } given && (layout.Year is null || layout.Survey[key].Count == 0))
        {
            return new(new(given.Trim()));
        }

        var fault = RegionKey.Fault(region.Region, region.Name, region.Parent)
            ?? FailedFormula("region", region.Region) ?? FailedFormula("name", region.Name) ?? FailedFormula("parent", region.Parent);
        return isExact ? new(region, fault)
            : Words.Ditto.Contains(region.Region)
                ? new(region, $"{UserText.Quote(region.Region)} stands for the name above, which has to be written out")
            : new(region, fault, SeriesLabel.IsBareTotal(region.Region), IsAside(region, key, layout.Survey));
    }

    // A lookup that found nothing would file the row's counts under a region called #N/A.
    private static string? FailedFormula(string field, string? cell) => cell is ['#', ..] && Wordings.SpreadsheetError().IsMatch(cell)
        ? $"{field} {UserText.Quote(cell)} is a spreadsheet's error"
        : null;

    // Among the names of places a yearbook has averages, earlier years' totals, and the parts of the row above.
    private static bool IsAside(RegionDescription region, Column key, Survey survey)
    {
        var label = region.Region;
        if (region.Name is not null || label.Length < 4 || (RegionColumns.IsCode(label) && !YearText.IsYear(label)))
        {
            return false;
        }

        // Male is also a city.
        return YearText.IsYear(label) ? key.HoldsText && !key.Mostly(RegionColumns.IsCode)
            : SexText.Split(label) is (not null, "")
                ? survey[key].All.Count(other => other.Length > 3 && SexText.Split(other) is (not null, "")) > 1
            : SeriesLabel.IsStatistic(label) || SeriesLabel.IsPart(label);
    }
}
