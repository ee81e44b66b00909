using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Editions;

/// <summary>One year of an edition's forecast, against the count that came since.</summary>
/// <param name="Level">
/// <c>total</c> for the edition's own region, <c>district</c>, <c>subtotal</c> for a region between them, or <c>districts</c> for the mean
/// of their absolute errors.
/// </param>
internal sealed record EditionError(string Scenario, string Indicator, string Level, int Year)
{
    public string? Region { get; init; }

    public string? Name { get; init; }

    public long? Value { get; init; }

    /// <summary>Absent where it is suppressed, and so are the figures that would give it away.</summary>
    public double? Count { get; init; }

    /// <summary>The forecast less the count.</summary>
    public double? Error { get; init; }

    public double? PercentError { get; init; }

    /// <summary>The percentage of counts inside the 80% interval, which for one region is 0 or 100.</summary>
    public double? Cover80 { get; init; }

    public double? Cover95 { get; init; }
}

internal static class EditionEvaluation
{
    /// <param name="counts">Today's yearly totals of the edition's regions.</param>
    /// <returns>For each scenario and indicator: the total, the districts' mean, and then each region.</returns>
    public static IEnumerable<EditionError> Of(EditionContent edition, List<EditionCount> counts)
    {
        var regions = edition.Regions.ToDictionary(one => one.Region);
        var known = Suppression.Apply(edition.Regions, counts, edition.Summary.SuppressBelow)
            .ToDictionary(one => (one.Region, one.Indicator, one.Year), one => one.Value);
        var errors =
            from forecast in edition.Forecasts
            from point in forecast.Points
            where known.ContainsKey((forecast.Region, forecast.Indicator, point.Year))
            select Error(forecast, regions[forecast.Region], point, known[(forecast.Region, forecast.Indicator, point.Year)]);
        return errors.GroupBy(one => (one.Scenario, one.Indicator)).SelectMany(same => same.Where(one => one.Level == "total")
            .Concat(same.Where(one => one is { Level: "district", Count: not null }).GroupBy(one => one.Year).Select(Mean))
            .Concat(same.Where(one => one.Level != "total")));
    }

    private static EditionError Error(ForecastPublished forecast, EditionRegion region, ForecastPoint point, double? count) => new(
        forecast.Scenario ?? Scenarios.Main, forecast.Indicator, region.Depth == 0 ? "total" : region.IsDistrict ? "district" : "subtotal",
        point.Year)
    {
        Region = region.Region,
        Name = region.Name,
        Value = point.Value,
        Count = count,
        Error = point.Value - count,
        PercentError = count > 0 ? Rounded(100 * (point.Value - count) / count) : null,
        Cover80 = count is null ? null : point.Lower80 <= count && count <= point.Upper80 ? 100 : 0,
        Cover95 = count is null ? null : point.Lower95 <= count && count <= point.Upper95 ? 100 : 0,
    };

    private static EditionError Mean(IGrouping<int, EditionError> year) =>
        new(year.First().Scenario, year.First().Indicator, "districts", year.Key)
        {
            Error = Rounded(year.Average(one => Math.Abs(one.Error!.Value))),
            PercentError = Rounded(year.Average(one => one.PercentError < 0 ? -one.PercentError : one.PercentError)),
            Cover80 = Rounded(year.Average(one => one.Cover80)),
            Cover95 = Rounded(year.Average(one => one.Cover95)),
        };

    private static double? Rounded(double? value) => value is { } number ? Math.Round(number, 2) + 0.0 : null;
}
