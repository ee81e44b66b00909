using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Forecasts;

/// <summary>Adds versions of forecasts. None is ever changed or removed.</summary>
internal static class ForecastWriter
{
    public const string IsLatest =
        "f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator)";

    private const string LatestOfRootsSql = $"""
        SELECT {LabelledForecastRow.Columns} FROM regions r JOIN forecasts f ON f.region_key = r.region_key {LabelledForecastRow.Join})
        WHERE r.parent_key IS NULL AND r.region_key > @afterKey AND r.region_key <= @lastKey AND {IsLatest}
        """;

    private const string LatestSql = $"""
        SELECT {LabelledForecastRow.Columns}
        FROM @region_key_rows k JOIN forecasts f ON f.region_key = k.region_key {LabelledForecastRow.Join}) WHERE {IsLatest}
        """;

    private const string LabelColumns = "region_key, indicator, version, edition, run_id, published_at, name, parent";
    private const string InsertLabelsSql = $"INSERT INTO forecast_labels ({LabelColumns}) SELECT {LabelColumns} FROM @label_rows r";

    private const string Columns = """
        region_key, indicator, version, event_id, run_id, published_at, name, model, parameters, origin, horizon, inferred, details,
        reconciliation, series_indicator, region_version, fingerprint, warnings, warning_kinds, parent, summed_count, findings,
        distribution, concern_kinds
        """;

    private const string PointColumns = """
        region_key, indicator, version, part, year, sex, age, value, lower80, upper80, lower95, upper95, unreconciled, alone, population,
        unconditional, births, deaths, net_migration, unrounded,
        total_fertility_rate, life_expectancy, life_expectancy_female, life_expectancy_male, median_age, mean_age
        """;

    private const string InsertSql = $"INSERT INTO forecasts ({Columns}) SELECT {Columns} FROM @forecast_rows r";
    private const string InsertPointsSql = $"INSERT INTO forecast_points ({PointColumns}) SELECT {PointColumns} FROM @point_rows r";

    /// <summary>The versions that new ones would follow, for the regions without a parent in a range of keys.</summary>
    public static Task<List<LabelledForecastRow>> LatestVersionsAsync(this Session session, string afterKey, string lastKey) =>
        session.QueryAsync<LabelledForecastRow>(LatestOfRootsSql, new { afterKey, lastKey });

    /// <summary>The versions that new ones would follow, for some regions.</summary>
    public static Task<List<LabelledForecastRow>> LatestVersionsAsync(this Session session, IEnumerable<string> keys) =>
        session.QueryForAsync<RegionKeyRow, LabelledForecastRow>(LatestSql, keys.Select(key => new RegionKeyRow(key)));

    /// <summary>It is a conflict if another run has added one of the versions.</summary>
    public static async Task AddVersionsAsync(this Session session, IReadOnlyList<(ForecastRow Row, ForecastPublished Message)> versions)
    {
        await session.ExecuteForAsync(InsertSql, versions.Select(version => version.Row));
        await session.ExecuteForAsync(InsertPointsSql, versions.SelectMany(version => Points(version.Row, version.Message)));
    }

    public static Task AddLabelsAsync(this Session session, IEnumerable<LabelRow> labels) =>
        session.ExecuteForAsync(InsertLabelsSql, labels);

    private static IEnumerable<PointRow> Points(ForecastRow row, ForecastPublished message) =>
        (message.Groups ?? []).Prepend(new GroupForecast(null, null, message.Points)).SelectMany((part, number) =>
            part.Points.Select(point => new PointRow
            {
                RegionKey = row.RegionKey,
                Indicator = row.Indicator,
                Version = row.Version,
                Part = number,
                Year = point.Year,
                Sex = part.Sex?.ToWord() ?? "",
                Age = part.Age ?? "",
                Value = point.Value,
                Lower80 = point.Lower80,
                Upper80 = point.Upper80,
                Lower95 = point.Lower95,
                Upper95 = point.Upper95,
                Unrounded = point.Unrounded,
                Unreconciled = point.Unreconciled,
                Alone = point.Alone,
                Population = point.Population,
                Unconditional = point.Unconditional,
                Births = point.Change?.Births,
                Deaths = point.Change?.Deaths,
                NetMigration = point.Change?.NetMigration,
                TotalFertilityRate = point.Demography?.TotalFertilityRate,
                LifeExpectancy = point.Demography?.LifeExpectancy,
                LifeExpectancyFemale = point.Demography?.LifeExpectancyFemale,
                LifeExpectancyMale = point.Demography?.LifeExpectancyMale,
                MedianAge = point.Demography?.MedianAge,
                MeanAge = point.Demography?.MeanAge,
            }));
}
