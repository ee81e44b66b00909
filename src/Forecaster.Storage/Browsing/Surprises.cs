using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <summary>A region's latest count, beside what had been forecast for it.</summary>
/// <param name="Expected">The forecast for the count's year.</param>
/// <param name="Percentile">The share of that forecast below the count, from 0 to 100. Over 90 is above its 80% interval.</param>
/// <param name="Version">Of that forecast. Absent where none was published, and it is what the model gives from the earlier counts.</param>
internal sealed record Surprise(
    string Region, string? Name, string Indicator, double Count, ForecastPoint Expected, double Percentile, int? Version);

internal static class Surprises
{
    public const int MostRegions = 5000;

    // Only the versions that were made before a year was counted have a point for it.
    private const string ExpectedSql = """
        SELECT p.* FROM @series_year_rows k JOIN forecast_points p
            ON p.region_key = k.region_key AND p.indicator = k.indicator AND p.part = 0 AND p.year = k.year
        """;

    /// <summary>
    /// Of a parent's children that count the indicator. The latest year's counts come first, since an old surprise is no news, and within a
    /// year those furthest above their forecasts.
    /// </summary>
    /// <param name="includes">Which regions, by key, the reader may see.</param>
    /// <exception cref="InputException">They are too many.</exception>
    public static async Task<List<Surprise>> SurprisesAsync(
        this Session session, string parentKey, string indicator, Func<string, bool> includes)
    {
        var keys = (await session.ChildKeysAsync([parentKey])).FindAll(key => includes(key));
        var records = keys.Count <= MostRegions
            ? await session.LoadRegionsAsync(keys, _ => Series.Replay)
            : throw new InputException($"the parent has more than the limit of {MostRegions} children");
        var latest = records.Values.Where(one => one.Details.EndedIn is null)
            .Select(one => (Record: one, Totals: Years.Totals(one.Counts.ToArray(), indicator))).Where(one => one.Totals is not [])
            .ToDictionary(one => one.Record, one => one.Totals[^1]);
        var published = (await session.QueryForAsync<SeriesYearRow, PointRow>(
            ExpectedSql, latest.Select(one => new SeriesYearRow(one.Key.Key, indicator, one.Value.Year)))).ToLookup(row => row.RegionKey);
        var rows = latest.Select(one => Of(one.Key, one.Value, published[one.Key.Key].MaxBy(row => row.Version))).OfType<Surprise>();
        return
        [
            .. rows.OrderByDescending(one => one.Expected.Year).ThenByDescending(one => one.Percentile)
                .ThenByDescending(one => (one.Count + 1) / (one.Expected.Upper95 + 1)),
        ];
    }

    private static Surprise? Of(RegionRecord region, Count count, PointRow? row)
    {
        var expected =
            row is null ? FromEarlierCounts(region, count) : new(row.Year, row.Value, row.Lower80, row.Upper80, row.Lower95, row.Upper95);
        if (expected is null)
        {
            return null;
        }

        // Half of the chance of the count itself, so that no case where none was expected is the middle.
        var forecast = Distribution.FromPoint(expected);
        var below = (forecast.ProbabilityAtMost(count.Value) + (count.Value >= 1 ? forecast.ProbabilityAtMost(count.Value - 1) : 0)) / 2;
        return new(region.Region, region.Name, count.Indicator, count.Value, expected, Math.Round(100 * below, 1), row?.Version);
    }

    private static ForecastPoint? FromEarlierCounts(RegionRecord region, Count count)
    {
        var model = region.Find(count.Indicator)?.Model;
        var earlier = Array.FindAll(region.UsedCounts, one => one.Year < count.Year);
        return model?.TryAdvance(null, earlier) is { } state && Years.Totals(earlier, count.Indicator).Count > 1
            ? model.Forecast(state, count.Year - state.Year)[0].Points[^1]
            : null;
    }

    private sealed record SeriesYearRow(string RegionKey, [property: Repeats] string Indicator, int Year);
}
